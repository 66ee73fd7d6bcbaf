// The parser's time grows with the square of a document's lists, quotes and
// definitions. So a long text is parsed in windows. Each window's own tree says
// where the next may start, and which lines restore the context there.

import type { Span } from "./draft.ts";
import { MAX_MARKS, TooDense } from "./limits.ts";
import { containerMarkup, continuation, lineStart, nextLine } from "./lines.ts";
import { type MarkdownNode, parseMarkdown, spanOf } from "./parse.ts";

/** A tree that is right for the nodes that start in the span. */
export interface Window extends Span {
  readonly tree: MarkdownNode;
  /** What was parsed: the lines that restore the context, then a piece of the text. */
  readonly source: string;
  /** Turns an offset of the tree into one of the whole text. */
  readonly shift: number;
}

interface Cut {
  readonly offset: number;
  readonly context: string;
  readonly isInParagraph?: boolean;
}

/** A text up to this length is parsed in one go. */
export const WINDOW_SIZE = 4096;

const LABEL = /\[((?:[^[\]\\]|\\.){1,999})\]/gs;
const CONTAINERS = ["root", "blockquote", "list", "listItem", "table"];
const CLOSED_BLOCKS = ["heading", "html", "thematicBreak"];
// In what a window takes for plain text, this may open something that ends later.
const OPENER = /[[`]|<(?!\s)/;

/** Parses a text piece by piece. `defined` holds the ids of all its definitions. */
export function* parseInWindows(
  text: string,
  defined: ReadonlySet<string>,
): Generator<Window> {
  let [start, size, context] = [0, WINDOW_SIZE, ""];
  const isUnderlined = underlineFinder(text);
  // Where a window that has grown holds too many marks.
  let dense: number | undefined;
  while (start < text.length) {
    // A window ends with a line, unless that is very long.
    const most = text.slice(start, start + size + WINDOW_SIZE);
    const body = most.slice(0, nextLine(most, Math.min(size, most.length)));
    const end = start + body.length;
    const head = definitionsFor(body, defined) + context;
    const source = head + body;
    const shift = start - head.length;
    let tree: MarkdownNode;
    try {
      tree = parseMarkdown(source, MAX_MARKS * (dense === undefined ? 1 : 2));
    } catch (error) {
      if (!(error instanceof TooDense)) throw error;
      if (dense !== undefined) throw new TooDense(dense);
      // It may have grown past the end of a long fence, so try up to there.
      dense = Math.max(start, error.offset + shift);
      size = dense - start + 1;
      continue;
    }
    const cut: Cut | undefined = end === text.length
      ? { offset: source.length, context: "" }
      : findCut(source, tree, head.length + body.length / 3);
    if (cut && !(cut.isInParagraph && isUnderlined(cut.offset + shift))) {
      yield { tree, source, shift, start, end: cut.offset + shift };
      [start, context, dense] = [cut.offset + shift, cut.context, undefined];
      size = Math.max(WINDOW_SIZE, context.length);
    } else if (dense === undefined) size *= 2;
    else throw new TooDense(dense);
  }
}

/** The ids of what looks like a definition, though it may stand in code. */
export function guessDefinitions(text: string): Set<string> {
  const likely = new RegExp(`^[ \\t>*+\\d.)-]*${LABEL.source}:`, "gms");
  return new Set(Array.from(text.matchAll(likely), ([, label]) => idOf(label)));
}

/** The form of a label in which all its spellings agree. */
export function idOf(label: string): string {
  return label.replace(/[\r\n][\s>]*|[ \t]/g, " ").replace(/ +/g, " ").trim()
    .toLowerCase().toUpperCase().toLowerCase();
}

/** Stand-ins for the definitions that a window may refer to. */
function definitionsFor(body: string, defined: ReadonlySet<string>): string {
  const ids = Array.from(body.matchAll(LABEL), ([, label]) => idOf(label));
  const lines = [...new Set(ids)].filter((id) => defined.has(id))
    .map((id) => `[${id}]: x\n\n`);
  // The heading closes a footnote, which would take in indented lines. It also
  // keeps a U+FEFF from coming first, where the parser would not count it.
  return `${lines.join("")}#\n`;
}

/** The outermost place past `least` from which parsing can start anew. */
function findCut(
  text: string,
  tree: MarkdownNode,
  least: number,
): Cut | undefined {
  let context = "";
  let node = tree;
  while (CONTAINERS.includes(node.type) && node.children!.length > 0) {
    const { start } = spanOf(node);
    if (node.type === "listItem") {
      const markup = containerMarkup(text, start);
      const content = text[lineStart(text, start) + markup.length];
      if (/\s/.test(content)) return undefined;
      context += `${markup}#\n`;
    } else if (node.type === "table") {
      // A head that lacks the markup of its quote or list would leave them.
      const [head, rule] = [start, nextLine(text, start)]
        .map((line) => continuation(containerMarkup(text, line)));
      if (node !== tree.children!.at(-1) && head !== rule) return undefined;
      const rows = nextLine(text, nextLine(text, start));
      context += text.slice(lineStart(text, start), rows);
    }
    const [last, before] = [node.children!.at(-1)!, node.children!.at(-2)];
    const offset = lineStart(text, spanOf(last).start);
    if (before && offset >= least && startsAnew(text, node, before, last)) {
      return { offset, context };
    }
    if (node === tree && endsInBlankLines(text, last)) {
      return { offset: text.length, context };
    }
    // What follows a definition may yet turn out to be its title.
    if (before?.type === "definition" && !hasGapAbove(text, last)) return;
    node = last;
  }
  return node.type === "paragraph"
    ? cutInParagraph(text, node, least, context)
    : undefined;
}

/** Whether a node's line means the same without the node before it. */
function startsAnew(
  text: string,
  parent: MarkdownNode,
  before: MarkdownNode,
  node: MarkdownNode,
): boolean {
  // The parser lets indented code keep some lists from starting, even past a gap.
  if (before.type === "code") return !/\s/.test(text[spanOf(before).start]);
  if (before.type === "definition" && node.type === "definition") {
    return parent.type === "root" &&
      text[lineStart(text, spanOf(node).start)] === "[";
  }
  return ["list", "table"].includes(parent.type) ||
    CLOSED_BLOCKS.includes(before.type) || hasGapAbove(text, node);
}

function hasGapAbove(text: string, node: MarkdownNode): boolean {
  const line = lineStart(text, spanOf(node).start);
  const lineEnd = line - (text.startsWith("\r\n", line - 2) ? 2 : 1);
  return /^[\s>]*$/.test(text.slice(lineStart(text, lineEnd), lineEnd));
}

function endsInBlankLines(text: string, last: MarkdownNode): boolean {
  return ["paragraph", "heading"].includes(last.type) &&
    nextLine(text, spanOf(last).end) < text.length && text.endsWith("\n");
}

/** The start of the last line, else word, before which nothing is left open. */
function cutInParagraph(
  text: string,
  paragraph: MarkdownNode,
  least: number,
  context: string,
): Cut | undefined {
  let [line, word] = [0, 0];
  for (const child of paragraph.children!) {
    if (mayOpen(text, child)) break;
    if (child.type !== "text" && child.type !== "break") continue;
    const { start, end } = spanOf(child);
    const plain = text.slice(start, end);
    if (plain.includes("\n")) line = start + plain.lastIndexOf("\n") + 1;
    if (plain.includes(" ")) word = start + plain.lastIndexOf(" ") + 1;
  }
  // A line with a bar may turn out to be the head of a table.
  const offset = line >= least || text.includes("|", lineStart(text, word))
    ? line
    : word;
  if (offset < least) return undefined;
  const { start } = spanOf(paragraph);
  const markup = text.slice(lineStart(text, start), start);
  context += `${markup}x${offset === line ? "\n" : " "}`;
  return { offset, context, isInParagraph: true };
}

function mayOpen(text: string, node: MarkdownNode): boolean {
  const { start, end } = spanOf(node);
  return node.type === "text"
    ? OPENER.test(text.slice(start, end)) || text.startsWith("](", start - 1)
    : OPENER.test(node.alt ?? "") ||
      (node.children ?? []).some((child) => mayOpen(text, child));
}

/** Tells, for rising offsets, whether the paragraph there may turn out to be a heading. */
function underlineFinder(text: string): (offset: number) => boolean {
  const blankOrUnderline = /\n[ \t>]*(-+|=+)?[ \t]*\r?(?:\n|$)|$/g;
  let next: RegExpExecArray | undefined;
  return (offset) => {
    if (!next || next.index < offset) {
      blankOrUnderline.lastIndex = offset;
      next = blankOrUnderline.exec(text)!;
    }
    return next[1] !== undefined;
  };
}
