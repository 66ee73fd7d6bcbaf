// Tells Markdown from the files that are included as they are.

import { basename, dirname } from "@std/path";
import { isMarkdown } from "../../../base/marker.ts";
import { resolveUserPath } from "../../../base/paths.ts";
import type { Workplace } from "../disk.ts";
import { isRelative, type Link, splitUrl } from "../syntax/urls.ts";
import { isMarker } from "./directives.ts";
import type { Document } from "./document.ts";
import { NAMED_FOR_LANGUAGE, type SourceFile } from "./source_file.ts";

// A template such as `a.md.in` counts too.
const MARKDOWN = /\.(?:md|markdown|mdx|mdown|mkdn?)$|\.md\./i;
// Pieces of a readme are kept under these names, but so are code and licences.
const EITHER = /\.(?:te?xt|html?)$|^[^.]*$/i;
const SCRIPT_OR_PAGE = /^(?:#!|\s*<(?:!doctype|html)\b)/i;

/** What a file's name and first line say of it. */
export function kindOfText(
  { location, draft }: SourceFile,
): "markdown" | "source" | "either" {
  const name = basename(location);
  if (MARKDOWN.test(name)) return "markdown";
  return EITHER.test(name) && !NAMED_FOR_LANGUAGE.test(name) &&
      !SCRIPT_OR_PAGE.test(draft.text)
    ? "either"
    : "source";
}

/** Whether a file has something that code, such as `handlers[name](input)`, has not by chance. */
export function showsMarkdown(
  { location, body, directives, outline }: Document,
  { disk, root }: Workplace,
): boolean {
  function leadsSomewhere({ url, isImage }: Link): boolean {
    if (isImage || !isRelative(url)) return url !== "";
    const { path } = splitUrl(url);
    const folder = path.startsWith("/") ? root : dirname(location);
    return isMarkdown(path) ||
      disk.kind(resolveUserPath(folder, `./${path}`)) !== undefined;
  }
  return body.start > 0 || directives.length > 0 ||
    outline.comments.some(isMarker) || outline.links.some(leadsSomewhere);
}
