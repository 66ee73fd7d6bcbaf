// Quotes, list items and footnotes: the markup that opens a line.

import { isRule } from "./block_starts.ts";
import type { Cursor } from "./cursor.ts";
import { footnoteLabelAt } from "./link_parts.ts";

/** A block that holds other blocks. */
export type Container =
  | { readonly type: "quote" }
  | { readonly type: "footnote"; readonly start: number; readonly id: string }
  | {
    readonly type: "item";
    /** The indentation of its content. */
    readonly width: number;
    /** An item ends at a blank line that comes before any content. */
    state: "empty" | "ended" | "filled";
  };

const ITEM_MARKER = /^(?:[-*+]|\d{1,9}[.)])(?![^ \t])/;

/** Takes the markup with which a line stays in a container, if it has that. */
export function staysIn(container: Container, line: Cursor): boolean {
  if (container.type === "quote") return takeQuoteMarker(line);
  const width = container.type === "item" ? container.width : 4;
  if (!line.isBlank && line.indent < width) return false;
  if (container.type === "item" && container.state !== "filled") {
    if (!line.isBlank && container.state === "ended") return false;
    container.state = line.isBlank ? "ended" : "filled";
  }
  line.takeBlanks(width);
  return true;
}

/** Takes the markup that opens a container. Not every item can interrupt text. */
export function takeContainer(
  line: Cursor,
  interrupts: boolean,
): Container | undefined {
  if (line.isBlank || line.indent > 3) return undefined;
  if (takeQuoteMarker(line)) return { type: "quote" };
  if (line.sign === "[") return takeFootnote(line);
  const { indent, rest } = line;
  const marker = ITEM_MARKER.exec(rest)?.[0];
  if (!marker || isRule(rest)) return undefined;
  const isEmpty = !/[^ \t]/.test(rest.slice(marker.length));
  if (interrupts && (isEmpty || !/^1?\D/.test(marker))) return undefined;
  line.takeSigns(marker.length);
  // More blanks than four start indented code.
  const gap = isEmpty || line.indent > 4 ? 1 : line.indent;
  line.takeBlanks(gap);
  const width = indent + marker.length + gap;
  return { type: "item", width, state: isEmpty ? "empty" : "filled" };
}

function takeQuoteMarker(line: Cursor): boolean {
  if (line.indent > 3 || line.sign !== ">") return false;
  line.takeSigns(1);
  line.takeBlanks(1);
  return true;
}

function takeFootnote(line: Cursor): Container | undefined {
  const { text, next: start } = line;
  const label = footnoteLabelAt(text, start);
  if (!label || text[label.end] !== ":") return undefined;
  line.takeSigns(label.end + 1 - start);
  line.takeBlanks(Infinity);
  return { type: "footnote", start, id: label.id };
}
