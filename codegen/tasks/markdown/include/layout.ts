import { type Draft, type Edit, replaceAll, splice } from "../syntax/draft.ts";
import { endsLine, lineStart, nextLine, opensLine } from "../syntax/lines.ts";
import type { Directive } from "./directives.ts";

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
  if (!body.includes("\n") && !standsAlone(text, directive)) return body;
  if (body === "") return `\n${indent}`;
  // Blank lines are what `deno fmt` wants, but they would loosen a list.
  const old = oldContent(text, directive);
  const isTight = /(?:^|> ) /.test(indent) ||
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
  return replaceAll(draft, prefix, "");
}

function standsAlone(text: string, { start, end }: Directive): boolean {
  return opensLine(text, start) && endsLine(text, end);
}

function indented(draft: Draft, indent: string): Draft {
  if (indent === "") return draft;
  return splice(
    draft,
    Array.from(draft.text.matchAll(/\n/g), ({ index }) => ({
      start: index + 1,
      end: index + 1,
      insert: draft.text[index + 1] === "\n" ? indent.trimEnd() : indent,
    })),
  );
}
