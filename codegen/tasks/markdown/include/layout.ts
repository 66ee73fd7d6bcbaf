// Fits content to the place of its directive.

import { type Draft, type Edit, withLinesChanged } from "../syntax/draft.ts";
import {
  containerMarkup,
  continuation,
  endsLine,
  lineStart,
  nextLine,
  opensLine,
} from "../syntax/lines.ts";
import type { Directive } from "./directives.ts";
import type { Document } from "./document.ts";

/** The last line with text above a directive that opens its own. */
export interface BlockAbove {
  readonly type?: "paragraph" | "table";
  /** Where that line starts, and where its text ends. */
  readonly line: number;
  readonly end: number;
  /** Whether blank lines lie between. */
  readonly hasGap: boolean;
}

/** The edits that put content where a directive stands, and leave no marker. */
export function flatEdits(
  text: string,
  directive: Directive,
  content: Draft,
): Edit[] {
  const { start, end, opening: { indent } } = directive;
  const insert = indented(content, indent);
  if (!content.text.includes("\n") && !standsAlone(text, directive)) {
    return [{ start, end, insert }];
  }
  // A comment keeps blocks apart, which a blank line must now do.
  const gap = `\n${indent.trimEnd()}`;
  const isBlank = (line: string) => /^[\s>]*$/.test(line);
  const above = text.slice(lineStart(text, Math.max(0, start - 1)), start);
  const next = nextLine(text, end);
  const below = text.slice(next, nextLine(text, next));
  const before = !opensLine(text, start)
    ? `${gap}\n${indent}`
    : indent === "" && !isBlank(above)
    ? "\n"
    : "";
  const after = !endsLine(text, end)
    ? `${gap}\n${indent}`
    : below.startsWith(indent) && !isBlank(below)
    ? gap
    : "";
  return [
    { start, end: start, insert: before },
    { start, end, insert },
    { start: end, end, insert: after },
  ];
}

/** What stands between a directive and its end marker, with LF line ends. */
export function betweenMarkers(
  text: string,
  directive: Directive,
  content: Draft,
): string {
  const { indent } = directive.opening;
  const body = indented(content, indent).text;
  if (!body.includes("\n") && !standsAlone(text, directive)) {
    // A line that opens with a comment is HTML, so the sentence starts on the next.
    return opensBlock(text, directive) ? `\n${indent}${body}` : body;
  }
  if (body === "") return `\n${indent}`;
  // Blank lines are what `deno fmt` wants, but they would loosen a list.
  const old = oldContent(text, directive);
  const isTight = isInList(indent) ||
    /^[ \t]*\r?\n[ \t>]*[^\s>]/.test(old);
  const gap = isTight ? `\n${indent}` : `\n${indent.trimEnd()}\n${indent}`;
  return gap + body + gap;
}

/** What stands between a directive and its end marker now. */
export function oldContent(
  text: string,
  { opening, closing }: Directive,
): string {
  return text.slice(opening.end, closing?.start ?? opening.end);
}

/** Takes from each later line the markers of the quotes and list items it stood in. */
export function dedented(draft: Draft, indent: string): Draft {
  if (indent === "") return draft;
  const prefix = new RegExp(`(?<=\\n)(?:${indent}|${indent.trimEnd()}$)`, "gm");
  return withLinesChanged(draft, draft.text.replace(prefix, ""));
}

/** What lies above a directive that opens its line, within the same quotes and list items. */
export function blockAbove(
  { draft: { text }, outline }: Document,
  directive: Directive,
): BlockAbove | undefined {
  if (!opensBlock(text, directive)) return undefined;
  const { indent } = directive.opening;
  let next = lineStart(text, directive.start);
  // A list marker on its line starts something new.
  if (text.slice(next, directive.start) !== indent) return undefined;
  for (let hasGap = false; next > 0; hasGap = true) {
    const end = next - (text.startsWith("\r\n", next - 2) ? 2 : 1);
    const line = next = lineStart(text, end);
    if (/^[\s>]*$/.test(text.slice(line, end))) continue;
    return continuation(containerMarkup(text, line)) === indent
      ? { type: outline.lastLines.get(line), line, end, hasGap }
      : undefined;
  }
}

/** Whether a directive is what makes its line a block of HTML. */
export function opensBlock(
  text: string,
  { start, opening: { html } }: Directive,
): boolean {
  return html.within === "html" && start - html.start <= 3 &&
    opensLine(text, start);
}

/** Whether an indent is that of a list item, and not of quotes alone. */
export function isInList(indent: string): boolean {
  return /(?:^|> ) /.test(indent);
}

function standsAlone(text: string, { start, end }: Directive): boolean {
  return opensLine(text, start) && endsLine(text, end);
}

/** Gives each later line what keeps it in the quotes and list items of an indent. */
export function indented(draft: Draft, indent: string): Draft {
  if (indent === "") return draft;
  const [blank, filled] = [`\n${indent.trimEnd()}`, `\n${indent}`];
  return withLinesChanged(
    draft,
    draft.text.replace(
      /\n(?=(\n?))/g,
      (_, isBlank) => isBlank ? blank : filled,
    ),
  );
}
