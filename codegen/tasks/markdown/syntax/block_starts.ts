// What a line starts or ends. Each function takes it without its indentation.

import type { Span } from "./draft.ts";
import { tagEnd } from "./inline_html.ts";

const BLOCK_TAGS =
  "address|article|aside|base|basefont|blockquote|body|caption|center|col|colgroup|dd|details|dialog|dir|div|dl|dt|fieldset|figcaption|figure|footer|form|frame|frameset|h[1-6]|head|header|hr|html|iframe|legend|li|link|main|menu|menuitem|nav|noframes|ol|optgroup|option|p|param|search|section|summary|table|tbody|td|tfoot|th|thead|title|tr|track|ul";
const RAW_TAGS = "pre|script|style|textarea";

/** How each kind of HTML block starts, and what its last line has. */
const HTML_BLOCKS: readonly (readonly [RegExp, RegExp | "blank"])[] = [
  [
    new RegExp(`^<(?:${RAW_TAGS})(?![^ \\t>])`, "i"),
    new RegExp(`</(?:${RAW_TAGS})>`, "i"),
  ],
  [/^<!--/, /-->/],
  [/^<\?/, /\?>/],
  [/^<![a-z]/i, />/],
  [/^<!\[CDATA\[/, /\]\]>/],
  [new RegExp(`^</?(?:${BLOCK_TAGS})(?:[ \\t>]|/>|$)`, "i"), "blank"],
];

/** What ends the block of HTML that a line starts, if it starts one. */
export function htmlEnding(
  line: string,
  interrupts: boolean,
): RegExp | "blank" | undefined {
  const ending = HTML_BLOCKS.find(([start]) => start.test(line))?.[1];
  if (ending || interrupts) return ending;
  const end = tagEnd(line, 0);
  return end && !/[^ \t]/.test(line.slice(end)) ? "blank" : undefined;
}

/** The run of backticks or tildes with which a line opens a fence. */
export function openingFence(line: string): string | undefined {
  return /^(?:```+(?![^`]*`)|~~~+)/.exec(line)?.[0];
}

/** Whether a line closes the fence that this run opened. */
export function closesFence(line: string, fence: string): boolean {
  return line.startsWith(fence) && /^(?:`+|~+)[ \t]*$/.test(line);
}

/** Whether a line is a thematic break, such as `---`. */
export function isRule(line: string): boolean {
  return /^([-*_])[ \t]*\1[ \t]*\1/.test(line) &&
    /^(?:[- \t]+|[* \t]+|[_ \t]+)$/.test(line);
}

/** The number of columns, where a line is the rule below this head of a table. */
export function columnsBelow(head: string, line: string): number | undefined {
  if (/[^-|: \t]/.test(line) || !/[|:]/.test(line)) return undefined;
  let columns = 0;
  for (const { start, end } of cellsOf(line)) {
    if (!/^:?-+:?$/.test(line.slice(start, end).trim())) return undefined;
    columns++;
  }
  const heads = cellsOf(head).reduce((count) => count + 1, 0);
  return columns > 0 && columns === heads ? columns : undefined;
}

/** The cells of a table's row. */
export function* cellsOf(row: string): Generator<Span> {
  let start = row[0] === "|" ? 1 : 0;
  for (let end = start; end < row.length; end++) {
    if (row[end] === "\\") end++;
    else if (row[end] === "|") {
      yield { start, end };
      start = end + 1;
    }
  }
  if (/[^ \t]/.test(row.slice(start))) yield { start, end: row.length };
}
