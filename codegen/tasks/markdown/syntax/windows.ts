// The parser's time grows with the square of a document's lists, quotes and
// definitions. So a long text is parsed in windows. Each window's own tree says
// where the next may start, and which lines restore the context there.

import type { Span } from "./draft.ts";
import { containerMarkup, lineStart, nextLine } from "./lines.ts";
import { type MarkdownNode, parseMarkdown, spanOf } from "./parse.ts";

/** A tree that is right for the nodes that start in the span. */
export interface Window extends Span {
  readonly tree: MarkdownNode;
  /** Turns an offset of the tree into one of the whole text. */
  readonly shift: number;
}

interface Cut {
  readonly offset: number;
  readonly context: string;
}

/** A text up to this length is parsed in one go. */
export const WINDOW_SIZE = 4096;

// A paragraph is cut only this far before the window's end, so that a link,
// comment or code span that is open at the cut has been seen to close.
const INLINE_LOOKAHEAD = 4096;

const LABEL = /\[((?:[^[\]\\]|\\.){1,999})\]/gs;
const CONTAINERS = ["root", "blockquote", "list", "listItem", "table"];
const SIBLINGS = ["listItem", "tableRow", "definition"];
const CLOSED_BLOCKS = ["heading", "html", "thematicBreak"];

/** Parses a text piece by piece. `defined` holds the ids of all its definitions. */
export function* parseInWindows(
  text: string,
  defined: ReadonlySet<string>,
): Generator<Window> {
  let [start, size, context] = [0, WINDOW_SIZE, ""];
  while (start < text.length) {
    // A window ends with a line, unless that is very long.
    const most = text.slice(start, start + size + WINDOW_SIZE);
    const body = most.slice(0, nextLine(most, Math.min(size, most.length)));
    const end = start + body.length;
    const head = definitionsFor(body, defined) + context;
    const window = head + body;
    const tree = parseMarkdown(window);
    const shift = start - head.length;
    const cut = end === text.length
      ? { offset: window.length, context: "" }
      : findCut(window, tree, head.length + body.length / 3);
    if (cut) {
      yield { tree, shift, start, end: cut.offset + shift };
      [start, size, context] = [cut.offset + shift, WINDOW_SIZE, cut.context];
    } else size *= 2;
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
  if (defined.size === 0) return "";
  const ids = Array.from(body.matchAll(LABEL), ([, label]) => idOf(label));
  const lines = [...new Set(ids)].filter((id) => defined.has(id))
    .map((id) => `[${id}]: x\n\n`);
  // The heading closes a footnote, which would take in indented lines.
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
      const rows = nextLine(text, nextLine(text, start));
      context += text.slice(lineStart(text, start), rows);
    }
    const [last, before] = [node.children!.at(-1)!, node.children!.at(-2)];
    const offset = lineStart(text, spanOf(last).start);
    if (before && offset >= least && startsAnew(text, before, last)) {
      return { offset, context };
    }
    node = last;
  }
  if (node.type !== "paragraph") return undefined;
  const offset = lastPlainSpot(text, node);
  if (offset < least) return undefined;
  const markup = containerMarkup(text, spanOf(node).start);
  const gap = text[offset - 1] === " " ? " " : "\n";
  return { offset, context: `${context}${markup}x${gap}` };
}

/** Whether a node's line means the same without the node before it. */
function startsAnew(
  text: string,
  before: MarkdownNode,
  node: MarkdownNode,
): boolean {
  const line = lineStart(text, spanOf(node).start);
  // The parser lets indented code keep some lists from starting, even past a gap.
  if (before.type === "code") return !/\s/.test(text[spanOf(before).start]);
  if (before.type === node.type && SIBLINGS.includes(node.type)) {
    return node.type !== "definition" || text[line] === "[";
  }
  const lineEnd = line - (text.startsWith("\r\n", line - 2) ? 2 : 1);
  const above = text.slice(lineStart(text, lineEnd), lineEnd);
  return CLOSED_BLOCKS.includes(before.type) || /^[\s>]*$/.test(above);
}

/** The start of a paragraph's last line or word that no inline construct reaches into. */
function lastPlainSpot(text: string, { children }: MarkdownNode): number {
  const limit = text.length - INLINE_LOOKAHEAD;
  for (const child of children!.toReversed()) {
    const { start, end } = spanOf(child);
    if (start >= limit || !["text", "break"].includes(child.type)) continue;
    const plain = text.slice(start, Math.min(end, limit));
    const line = Math.max(plain.lastIndexOf("\n"), plain.search(/\r[^\r\n]+$/));
    // Text that runs to the window's end may be a very long link, cut short.
    const isOpen = child === children!.at(-1) && /[[`<]/.test(plain);
    const word = isOpen ? -1 : plain.lastIndexOf(" ");
    if (line >= 0 || word >= 0) return start + (line >= 0 ? line : word) + 1;
  }
  return 0;
}
