import { basename } from "@std/path";
import type { Diagnostics } from "../../../base/diagnostics.ts";
import { covers, type Draft, type Span, startingIn } from "../syntax/draft.ts";
import { splitTarget } from "./directives.ts";
import type { Document } from "./document.ts";

/** Finds what may be the end marker of a Markdown file's content, in a text that is not parsed. */
export const MAY_END_INCLUDE: RegExp =
  /<!--\s*[^\s<>]{1,999}\.(?:md|markdown)(?:#[^\s<>]+)?\s*-->/i;

const MARKDOWN = /^\S+\.(?:md|markdown)$/i;
// Other comments are single words too, so these count only below a directive.
const OTHER_PATH =
  /^\S*[^\s.]\.[a-z][a-z\d]*$|^(?:\S+ ){1,2}\S+\.md$|^[\w.-]+\/\S+$|^(?:LICEN[CS]E|NOTICE|\w+file)$/;

/** Warns of each end marker in a span that no directive opens. `draft` gives the places. */
export function checkEndMarkers(
  document: Document,
  span: Span,
  diagnostics: Diagnostics,
  draft: Draft = document.draft,
): void {
  const { outline, directives, location } = document;
  const firstText = draft.text.search(/\S|$/);
  for (const { text, start } of startingIn(outline.comments, span)) {
    // A comment that opens a file, or names it, is a label.
    if (text.length > 999 || start <= firstText || covers(directives, start)) {
      continue;
    }
    const { name, anchor } = splitTarget(text);
    if (anchor === undefined && name === basename(location)) continue;
    const isBelowDirective = start > (directives[0]?.start ?? Infinity);
    const isPath = MARKDOWN.test(name) ||
      isBelowDirective && OTHER_PATH.test(name);
    if (!isPath) continue;
    diagnostics.warn(draft.placeAt(start), {
      code: "include-end-unmatched",
      message:
        `No directive opens <!-- ${text} -->, so the content above it is not kept up to date`,
      hint:
        "If its directive has a new path, remove the old content and this marker. Else reword the comment.",
    });
  }
}
