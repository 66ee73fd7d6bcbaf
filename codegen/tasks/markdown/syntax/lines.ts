import type { Edit, Span } from "./draft.ts";

const CONTAINER_MARKUP =
  /(?:[ \t]*(?:>|(?:[-*+]|\d{1,9}[.)])(?=[ \t])))*[ \t]*/y;
const LINE = /[^\r\n]*(?:\r\n?|\n)?/y;
const BLANK_REST = /[ \t]*(?:\r\n?|\n|$)/y;
const BLANK_LINE = /[ \t>]*\n/y;
// Right below text, this would make a heading of it.
const UNDERLINE = /[ \t>]*(?:-+|=+)[ \t]*$/my;
// A blank line, a list item or a table row: none needs a gap above it.
const GOES_ON = /[ \t>]*(?:$|\||(?:[-*+]|\d+[.)])[ \t])/my;

/** Where the line that holds an offset starts. */
export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !"\r\n".includes(text[start - 1])) start--;
  return start;
}

/** Where the line after the one that holds an offset starts. */
export function nextLine(text: string, offset: number): number {
  return offset + matchAt(LINE, text, offset)!.length;
}

/** The quote and list markers, and the indentation, that open an offset's line. */
export function containerMarkup(text: string, offset: number): string {
  return matchAt(CONTAINER_MARKUP, text, lineStart(text, offset))!;
}

/** What a further line needs to stay in the same quotes and list items. */
export function continuation(markup: string): string {
  return markup.replace(/[^>\t]/g, " ");
}

/** Whether only white space follows an offset on its line. */
export function endsLine(text: string, offset: number): boolean {
  return matchAt(BLANK_REST, text, offset) !== undefined;
}

/** Whether only container markup precedes an offset on its line. */
export function opensLine(text: string, offset: number): boolean {
  const start = skipBack(text, offset, " \t>-*+.)0123456789");
  return isLineStart(text, start) &&
    start + containerMarkup(text, start).length >= offset;
}

/**
 * Removes ordered spans from text with LF line ends. One that fills its lines
 * takes them along, and also a blank line where two would meet. The lines
 * around it are kept `"apart"`, as the blocks they were, or else are `"joined"`.
 */
export function removals(
  text: string,
  spans: readonly Span[],
  neighbours: "apart" | "joined" = "apart",
): Edit[] {
  const edits: Edit[] = [];
  for (const { start, end } of spans) {
    const first = skipBack(text, start, " \t>");
    const fillsLines = end > start && isLineStart(text, first) &&
      (isLineStart(text, end) || endsLine(text, end));
    if (!fillsLines) {
      edits.push({ start, end, insert: "" });
      continue;
    }
    const from = edits.at(-1)?.end === first ? edits.pop()!.start : first;
    const to = isLineStart(text, end) ? end : nextLine(text, end);
    const blank = matchAt(BLANK_LINE, text, to) ?? "";
    if (from === 0 || isLineStart(text, skipBack(text, from - 1, " \t>"))) {
      edits.push({ start: from, end: to + blank.length, insert: "" });
      continue;
    }
    const needsGap = matchAt(UNDERLINE, text, to) !== undefined ||
      neighbours === "apart" && matchAt(GOES_ON, text, to) === undefined;
    const gap = `${text.slice(first, start).trimEnd()}\n`;
    edits.push({ start: from, end: to, insert: needsGap ? gap : "" });
  }
  return edits;
}

function isLineStart(text: string, offset: number): boolean {
  return offset === 0 || "\r\n".includes(text[offset - 1]);
}

function skipBack(text: string, offset: number, characters: string): number {
  let start = offset;
  while (start > 0 && characters.includes(text[start - 1])) start--;
  return start;
}

function matchAt(
  sticky: RegExp,
  text: string,
  offset: number,
): string | undefined {
  sticky.lastIndex = offset;
  return sticky.exec(text)?.[0];
}

/** A fenced block that its content cannot close, as the lines before and after it. */
export function fenceFor(content: string, language = ""): [string, string] {
  let longest = 2;
  for (const [run] of content.matchAll(/`{3,}/g)) {
    longest = Math.max(longest, run.length);
  }
  const fence = "`".repeat(longest + 1);
  return [fence + language, fence];
}
