// Adds an entry to an object or array. It only ever adds text, so comments keep
// their lines.

import { createScanner } from "jsonc-parser";
import type { JsonNode } from "../../base/json_source.ts";
import type { Settled } from "./given.ts";
import { endOf } from "./nodes.ts";
import { isShortList, type Style } from "./style.ts";

/** Text that takes the place of `length` characters. */
export interface TextEdit {
  readonly offset: number;
  readonly length: number;
  readonly text: string;
}

/** The edits that add a value under a new name, or at an index. */
export function insertEntry(
  text: string,
  style: Style,
  container: JsonNode,
  key: string | number,
  value: Settled,
): TextEdit[] {
  const entry: Entry = (indent) =>
    style.write(value, indent, typeof key === "string" ? key : undefined);
  const { length } = container.children!;
  if (length === 0) {
    const mayBreak = style.allowsLines(container) &&
      (typeof key === "string" ||
        !isShortList({ kind: "array", items: [value] }));
    return [fill(text, style, container, entry, mayBreak)];
  }
  return typeof key === "number" && key < length
    ? [insertBefore(text, style, container, key, entry)]
    : append(text, style, container, entry);
}

type Entry = (indent: string | undefined) => string;

function fill(
  text: string,
  style: Style,
  container: JsonNode,
  entry: Entry,
  mayBreak: boolean,
): TextEdit {
  const close = endOf(container) - 1;
  const inside = text.slice(container.offset + 1, close);
  const last = container.offset + 1 + inside.trimEnd().length;
  const outer = style.indentAt(container.offset);
  const inner = outer + style.level;
  const line = style.lineEnd + inner + entry(inner);
  if (style.breaksBetween(last, close)) {
    return added(restOfLine(text, last).lineEnd!, line);
  }
  const padding = container.type === "object" ? style.gap : "";
  // The blanks of `{ }` would end up before the closing bracket.
  return {
    offset: last,
    length: close - last,
    text: mayBreak
      ? line + style.lineEnd + outer
      : padding + entry(undefined) + padding,
  };
}

function insertBefore(
  text: string,
  style: Style,
  container: JsonNode,
  index: number,
  entry: Entry,
): TextEdit {
  const next = container.children![index];
  const start = index === 0
    ? container.offset + 1
    : pastComma(text, endOf(container.children![index - 1]))!;
  const indent = style.indentAt(next.offset);
  const { lineEnd } = restOfLine(text, start);
  if (lineEnd !== undefined) {
    return added(lineEnd, `${style.lineEnd}${indent}${entry(indent)},`);
  }
  const blanks = /^[ \t]*/.exec(text.slice(start, next.offset))![0];
  const inline = entry(style.spansLines(next) ? indent : undefined);
  return added(start + blanks.length, `${inline},${style.gap}`);
}

function append(
  text: string,
  style: Style,
  container: JsonNode,
  entry: Entry,
): TextEdit[] {
  const [last, before] = [-1, -2].map((at) => container.children!.at(at)!);
  const trailingComma = pastComma(text, endOf(last));
  const { commentsEnd, hasComment, lineEnd } = restOfLine(
    text,
    trailingComma ?? endOf(last),
  );
  const startsLine = style.breaksBetween(
    before ? endOf(before) : container.offset,
    last.offset,
  );
  const indent = style.indentAt(last.offset);
  const comma = trailingComma === undefined ? "" : ",";
  if (startsLine || (hasComment && lineEnd !== undefined)) {
    const own = style.breaksBetween(container.offset, last.offset)
      ? indent
      : indent + style.level;
    return [
      added(endOf(last), comma ? "" : ","),
      added(lineEnd ?? commentsEnd, style.lineEnd + own + entry(own) + comma),
    ];
  }
  const inline = style.gap + entry(style.spansLines(last) ? indent : undefined);
  return [added(commentsEnd, comma ? inline + comma : `,${inline}`)];
}

function added(offset: number, text: string): TextEdit {
  return { offset, length: 0, text };
}

/** The offset past the comma that comes next, if one does. */
function pastComma(text: string, offset: number): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(offset);
  scanner.scan();
  const found = scanner.getTokenOffset();
  return text[found] === "," ? found + 1 : undefined;
}

/** Passes the comments that follow on a line. `lineEnd` is set where nothing else does. */
function restOfLine(
  text: string,
  offset: number,
): { commentsEnd: number; hasComment: boolean; lineEnd?: number } {
  const scanner = createScanner(text);
  scanner.setPosition(offset);
  let commentsEnd = offset;
  while (true) {
    scanner.scan();
    const start = scanner.getTokenOffset();
    const first = text[start];
    if (first === "/") commentsEnd = scanner.getPosition();
    else if (first !== " " && first !== "\t") {
      const lineEnd = first === "\r" || first === "\n" ? start : undefined;
      return { commentsEnd, hasComment: commentsEnd > offset, lineEnd };
    }
  }
}
