// Text, links and images from HTML, written so that Markdown reads them the same.

import { attributeOf, type Tag } from "../syntax/html.ts";
import { relink } from "../syntax/urls.ts";

/** An `<img>` as Markdown; nothing for one without a source. */
export function imageOf(tag: Tag): string {
  const source =
    tag.links.find(({ url }) => url === attributeOf(tag, "src")?.trim()) ??
      tag.links[0];
  if (!source?.url) return "";
  const alt = escapedText(attributeOf(tag, "alt") ?? "").replaceAll("&", "\\&");
  return `![${alt.trim()}](${relink(source, source.url).insert}${
    titleOf(tag)
  })`;
}

/** What closes the link that an `<a href>` opens. */
export function linkEndOf(tag: Tag): string {
  const [link] = tag.links;
  return `](${relink(link, link.url).insert}${titleOf(tag)})`;
}

/** Text on one line, in which no sign is markup. Its entities stay, as Markdown has them too. */
export function escapedText(text: string): string {
  return text.replace(/[ \t\n]+/g, " ").replace(/[\\`*_[\]<|~]/g, "\\$&");
}

/** The start of a text that would make a block of its line, or else nothing. */
export function blockMarkerOf(text: string): string {
  return /^(?:\d{1,9}[.)](?=\s|$)|[*+](?=\s|$)|[-=#>]|`(?=``)|~(?=~~))/.exec(
    text,
  )?.[0] ?? "";
}

/** Such a start as plain text. */
export function escapedMarker(marker: string): string {
  return marker.replace(/.$/, "\\$&");
}

function titleOf(tag: Tag): string {
  const title = attributeOf(tag, "title")?.replace(/\s+/g, " ");
  return title ? ` "${title.replace(/["\\|&]/g, "\\$&")}"` : "";
}
