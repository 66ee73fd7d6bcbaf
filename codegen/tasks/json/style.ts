// Lays new values out the way that the document is written.

import type { JsonNode } from "../../base/json_source.ts";
import type { SourceText } from "../../base/source_text.ts";
import type { Settled } from "./given.ts";
import { endOf } from "./nodes.ts";

const LINE_BREAK = /\r\n|[\r\n]/;
const LONGEST_INLINE_LIST = 60;

/** A document's habits of layout. */
export class Style {
  readonly lineEnd: string;
  /** One level of indentation. */
  readonly level: string;
  /** What follows a colon, or a comma within a line: a blank or nothing. */
  readonly gap: string;
  readonly #source: SourceText;

  constructor(source: SourceText, root: JsonNode) {
    this.#source = source;
    this.lineEnd = LINE_BREAK.exec(source.text)?.[0] ?? "\n";
    this.level = this.#findLevel(root) ?? "  ";
    this.gap = findGap(root) ?? " ";
  }

  /** The blanks that begin the line of an offset. */
  indentAt(offset: number): string {
    const blanks = /[ \t]*/y;
    blanks.lastIndex = offset - this.#source.placeAt(offset).column + 1;
    return blanks.exec(this.#source.text)![0];
  }

  /** Whether a line ends between two offsets. */
  breaksBetween(start: number, end: number): boolean {
    return this.#source.placeAt(start).line !== this.#source.placeAt(end).line;
  }

  spansLines(node: JsonNode): boolean {
    return this.breaksBetween(node.offset, endOf(node));
  }

  /** Whether a value that takes this node's place may take several lines. */
  allowsLines(node: JsonNode): boolean {
    if (node.children?.length) return this.spansLines(node);
    const { parent } = node;
    return !parent ||
      this.spansLines(parent.type === "property" ? parent.parent! : parent);
  }

  /** Writes a value or, with a `name`, a member. With no `indent`, it adds no line. */
  write(value: Settled, indent: string | undefined, name?: string): string {
    const label = name === undefined
      ? ""
      : `${JSON.stringify(name)}:${this.gap}`;
    if (value.kind === "exact") {
      return label + value.json.split(LINE_BREAK).join(
        this.lineEnd + (indent ?? ""),
      );
    }
    return label +
      this.spread(value, isShortList(value) ? undefined : indent);
  }

  /** Writes an array or object with an entry a line or, with no `indent`, on one. */
  spread(
    value: Exclude<Settled, { kind: "exact" }>,
    indent: string | undefined,
  ): string {
    const inner = indent === undefined ? indent : indent + this.level;
    const [open, close] = value.kind === "array" ? "[]" : "{}";
    const entries = value.kind === "array"
      ? value.items.map((item) => this.write(item, inner))
      : Array.from(
        value.members,
        ([name, member]) => this.write(member, inner, name),
      );
    if (entries.length === 0) return open + close;
    if (indent === undefined) {
      const padding = value.kind === "object" ? this.gap : "";
      return open + padding + entries.join(`,${this.gap}`) + padding + close;
    }
    const lines = entries.map((entry) => this.lineEnd + inner + entry);
    return open + lines.join(",") + this.lineEnd + indent + close;
  }

  #findLevel(node: JsonNode): string | undefined {
    if (!node.children || !this.spansLines(node)) return undefined;
    const outer = this.indentAt(node.offset);
    for (const child of node.children) {
      const level = this.breaksBetween(node.offset, child.offset)
        ? this.indentAt(child.offset).slice(outer.length) || undefined
        : this.#findLevel(child);
      if (level !== undefined) return level;
    }
  }
}

/** Whether a value is a list of few plain values, which reads best on one line. */
export function isShortList(value: Settled): boolean {
  if (value.kind !== "array") return false;
  let length = 0;
  return value.items.every((item) =>
    item.kind === "exact" && !item.tree &&
    (length += item.json.length + 2) <= LONGEST_INLINE_LIST
  );
}

function findGap(node: JsonNode): string | undefined {
  const [first, second] = node.children ?? [];
  const inner = first && findGap(first);
  if (!second || inner !== undefined) return inner;
  return second.offset - endOf(first) > 1 ? " " : "";
}
