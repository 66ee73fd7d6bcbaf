// Content that goes into a table: as rows, or into a cell.

import { type Draft, replaceAll, type Span, splice } from "../syntax/draft.ts";
import { endsLine, opensLine } from "../syntax/lines.ts";
import type { Directive } from "./directives.ts";
import type { Document } from "./document.ts";
import { blockAbove } from "./layout.ts";

const BARE_PIPE = /\|(?<=(?<!\\)(?:\\\\)*\|)/g;
const RULE_BELOW_HEAD = /^.*\n[ \t|:]*-[ \t|:-]*$/my;
const BLOCK_START = /^[ \t]*(?:```|~~~|#{1,6} |>|\||\[.*\]:)/m;

/**
 * Where content becomes rows of a table: the span to replace, which starts at
 * the end of the table or is a row that holds nothing but the directive.
 * `joinedEnd` is the end of the last directive whose content did.
 */
export function placeOfRows(
  document: Document,
  directive: Directive,
  content: string,
  joinedEnd: number | undefined,
): Span | undefined {
  const { text } = document.draft;
  const { start, end, opening: { html } } = directive;
  RULE_BELOW_HEAD.lastIndex = 0;
  if (/^[^|\n]*$/m.test(content) || RULE_BELOW_HEAD.test(content)) return;
  const isFramed = !/^(?![ \t]*\|)/m.test(content);
  if (html.within === "table") {
    const pipe = text.lastIndexOf("|", start);
    const rest = /[ \t]*\|/y;
    rest.lastIndex = end;
    const fillsRow = pipe >= 0 && opensLine(text, pipe) &&
      text.slice(pipe + 1, start).trim() === "" && rest.test(text) &&
      endsLine(text, rest.lastIndex);
    return fillsRow && (isFramed || html.columns! > 1)
      ? { start: pipe, end: rest.lastIndex }
      : undefined;
  }
  const above = endsLine(text, end) && blockAbove(document, directive);
  if (!above || !isFramed && above.hasGap) return undefined;
  if (above.type !== "table" && (joinedEnd ?? -1) <= above.line) return;
  return { start: above.end, end };
}

/** Rows without the pipes that open the first and close the last. */
export function unframed(rows: Draft): Draft {
  const start = /^[ \t]*\|?[ \t]*/.exec(rows.text)![0].length;
  const isClosed = rows.text.endsWith("|") && !rows.text.endsWith("\\|");
  const end = rows.text.slice(0, isClosed ? -1 : undefined).trimEnd().length;
  return splice(rows, [], { start, end });
}

/** Content on one line, with no pipe that would end its cell. */
export function inCell(content: Draft): Draft {
  const escaped = replaceAll(content, BARE_PIPE, "\\|");
  const paragraphs = replaceAll(escaped, /\n[ \t]*\n\s*/g, "<br><br>");
  const broken = replaceAll(
    paragraphs,
    /(?: {2}|\\)\n|\n(?=[ \t]*(?:[-*+]|\d+[.)]) )/g,
    "<br>",
  );
  return replaceAll(broken, /\n[ \t]*/g, " ");
}

/** Whether content has blocks that a cell can show only as text. */
export function hasBlocks(content: string): boolean {
  return content.includes("\n") && BLOCK_START.test(content);
}
