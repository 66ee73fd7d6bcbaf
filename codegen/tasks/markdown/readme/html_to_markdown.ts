// Turns a readme's HTML into Markdown, for pages that show none.

import type { Diagnostics } from "../../../base/diagnostics.ts";
import {
  byStart,
  type Draft,
  type Edit,
  type Span,
  splice,
  startingIn,
} from "../syntax/draft.ts";
import { attributeOf, type Tag } from "../syntax/html.ts";
import { removals } from "../syntax/lines.ts";
import type { Html, Outline } from "../syntax/outline.ts";
import { blockEdits } from "./html_blocks.ts";
import {
  blockMarkerOf,
  escapedMarker,
  imageOf,
  linkEndOf,
} from "./markdown_forms.ts";

const BLANK_LINE = /\n[ \t>]*\n/;
const BREAKS = /(?:[ \t]|\n[ \t>]*|<br\b[^>]*>){0,999}/iy;
const NO_FORM = ["audio", "embed", "iframe", "script", "video"];

/** `<img>`, `<a>` and `<br>` get their Markdown forms. Other tags go, and their text stays. */
export function htmlToMarkdown(
  draft: Draft,
  outline: Outline,
  diagnostics: Diagnostics,
): Draft {
  const { text } = draft;
  const links = pairLinks(text, outline);
  const edits: Edit[][] = [];
  const dropped: Span[] = [];
  for (const html of outline.html) {
    const tags = startingIn(outline.tags, html);
    const made = html.within === "html"
      ? blockEdits(
        text,
        html,
        [...tags, ...startingIn(outline.comments, html)].sort(byStart),
        links,
      )
      : inlineEdits(text, html, tags[0], links);
    if (made.length > 0) edits.push(made);
    else dropped.push(html);
  }
  for (const tag of outline.tags) {
    const isLost = tag.name === "a"
      ? !links.has(tag)
      : NO_FORM.includes(tag.name);
    if (!isLost || tag.links.length === 0) continue;
    diagnostics.warn(draft.placeAt(tag.start), {
      code: "readme-html-dropped",
      message: `This <${tag.name}> has no Markdown form, so ${
        tag.links[0].url
      } is left out`,
      hint: "Write a link within one paragraph.",
    });
  }
  return splice(draft, [...edits.flat(), ...removals(text, dropped)]);
}

/** The start tag for each `<a href>` and its `</a>`, where both are in one block. */
function pairLinks(text: string, { tags, html }: Outline): Map<Tag, Tag> {
  const links = new Map<Tag, Tag>();
  let open: { tag: Tag; html: Html } | undefined;
  for (const each of html) {
    for (const tag of startingIn(tags, each)) {
      if (tag.name === "a") {
        open = attributeOf(tag, "href") ? { tag, html: each } : undefined;
      } else if (tag.name === "/a" && open) {
        const isTogether = open.html === each ||
          each.within !== "html" && open.html.within === each.within &&
            !BLANK_LINE.test(text.slice(open.tag.end, tag.start));
        if (isTogether) links.set(open.tag, open.tag).set(tag, open.tag);
        open = undefined;
      }
    }
  }
  return links;
}

function inlineEdits(
  text: string,
  html: Html,
  tag: Tag | undefined,
  links: ReadonlyMap<Tag, Tag>,
): Edit[] {
  const { start, end } = html;
  const opening = tag && links.get(tag);
  if (tag?.name === "br") {
    // A cell or a heading has only one line.
    return html.within === "paragraph"
      ? lineBreak(text, html)
      : [{ start, end, insert: " " }];
  }
  if (opening && opening !== tag) {
    return [...bracketEscapes(text, opening.end, start), {
      start,
      end,
      insert: linkEndOf(opening),
    }];
  }
  const insert = opening ? "[" : tag?.name === "img" ? imageOf(tag) : "";
  if (insert === "") return [];
  // A sign before the bracket would make an image of the link.
  return opening && text[start - 1] === "!" && text[start - 2] !== "\\"
    ? [{ start: start - 1, end, insert: "\\![" }]
    : [{ start, end, insert }];
}

function lineBreak(
  text: string,
  { start, end, indent, blockEnd }: Html,
): Edit[] {
  BREAKS.lastIndex = end;
  BREAKS.test(text);
  const next = BREAKS.lastIndex;
  // At the end of a paragraph, the backslash would show.
  if (next >= blockEnd) return [];
  const marker = blockMarkerOf(text.slice(next, next + 12));
  return [{
    start,
    end: next + marker.length,
    insert: `\\\n${indent}${escapedMarker(marker)}`,
  }];
}

/** Escapes the brackets of a link's text, unless they are in pairs. */
function bracketEscapes(text: string, start: number, end: number): Edit[] {
  const open: number[] = [];
  const stray: number[] = [];
  for (
    const { 0: mark, index } of text.slice(start, end).matchAll(
      /\\.|`[^`]*`|<[^<>]*>|[[\]]/g,
    )
  ) {
    if (mark === "[") open.push(index);
    else if (mark === "]" && open.pop() === undefined) stray.push(index);
  }
  return [...stray, ...open].map((index) => ({
    start: start + index,
    end: start + index,
    insert: "\\",
  }));
}
