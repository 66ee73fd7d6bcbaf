// Finds the blocks of GitHub's Markdown, in one pass over the lines.
//
// The tasks need the exact offsets of a few things. The libraries that give
// those take seconds for a megabyte, and more with the square of a long list.
// The tests hold this scanner against one of them, micromark.

import { MAX_NESTING } from "../../../base/limits.ts";
import {
  closesFence,
  columnsBelow,
  htmlEnding,
  isRule,
  openingFence,
} from "./block_starts.ts";
import { type Container, staysIn, takeContainer } from "./containers.ts";
import { Cursor } from "./cursor.ts";
import type { Span } from "./draft.ts";
import { PastLimit } from "./limits.ts";
import { definitionAt, type Destination, skipBlanks } from "./link_parts.ts";

/** A block that holds text or HTML. */
export interface TextBlock extends Span {
  readonly type: "paragraph" | "heading" | "table" | "html";
  /** Its text, with spaces for the quote markers of its later lines. */
  readonly source: string;
  /** Of a heading: 1 for `#`. */
  readonly depth?: number;
  /** Of a table. */
  readonly columns?: number;
  /** Whether it opens a list item, where `[x]` is a check box. */
  readonly opensItem?: boolean;
}

/** The definition of a link, or of a footnote, which has no destination. */
export interface Definition extends Span {
  readonly type: "definition";
  readonly id: string;
  readonly destination?: Destination;
}

/** The block that the next line may add to. */
interface OpenBlock {
  readonly type: "paragraph" | "table" | "html" | "fence";
  readonly start: number;
  end: number;
  /** The start and end of the markup before each later line in a quote. */
  readonly markup: number[];
  readonly fence?: string;
  readonly ending?: RegExp | "blank";
  readonly columns?: number;
  readonly opensItem?: boolean;
  /** Of a paragraph: its last line, if that could be the head of a table. */
  head?: { readonly start: number; readonly endAbove: number };
}

/** Hands over each block as it ends, so a footnote comes after its content. */
export function scanBlocks(
  text: string,
  found: (block: TextBlock | Definition) => void,
): void {
  const line = new Cursor(text);
  const containers: Container[] = [];
  let open: OpenBlock | undefined;
  // Where the last line with any sign ends.
  let filledEnd = 0;
  let opensItem = false;

  function readLine(): void {
    let kept = 0;
    while (kept < containers.length && staysIn(containers[kept], line)) kept++;
    const isInAll = kept === containers.length;
    if (isInAll && addToRawBlock()) return;
    const interrupts = isInAll && open?.type === "paragraph";
    for (let next; (next = takeContainer(line, interrupts));) {
      closeFrom(kept);
      kept = containers.push(next);
      opensItem = next.type === "item";
      if (kept > MAX_NESTING) throw new PastLimit(line.start, "levels");
    }
    if (line.isBlank) return closeFrom(kept);
    if (isInAll && open?.type === "paragraph" && underline(open)) return;
    readContent(kept);
    opensItem = false;
  }

  /** Adds the line to an open fence or block of HTML. */
  function addToRawBlock(): boolean {
    if (open?.fence) {
      if (line.indent < 4 && closesFence(line.rest, open.fence)) close();
      return true;
    }
    if (!open?.ending || open.ending === "blank" && line.isBlank) return false;
    extend(open);
    if (open.ending !== "blank" && open.ending.test(line.rest)) close();
    return true;
  }

  /** Makes a table or heading of a paragraph, if the line does so. */
  function underline(paragraph: OpenBlock): boolean {
    if (line.indent > 3 || !"-=|:".includes(line.sign)) return false;
    const { head, end, markup } = paragraph;
    const columns = head &&
      columnsBelow(text.slice(head.start, end), line.rest);
    if (columns) {
      paragraph.end = head.endAbove;
      if (markup.at(-1)! > head.endAbove) markup.length -= 2;
      close();
      extend(begin("table", head.start, { columns }));
      return true;
    }
    if (!/^(?:-+|=+)[ \t]*$/.test(line.rest)) return false;
    open = undefined;
    const title = afterDefinitions(paragraph);
    const depth = line.sign === "=" ? 1 : 2;
    if (title) found({ ...title, type: "heading", end: line.end, depth });
    return title !== undefined;
  }

  function readContent(kept: number): void {
    const { rest, next: start, end } = line;
    const isInAll = kept === containers.length;
    const isInText = open?.type === "paragraph";
    if (line.indent > 3) {
      // Outside a paragraph, that is code.
      return isInText ? addToParagraph(open!) : closeFrom(kept);
    }
    const fence = openingFence(rest);
    const depth = /^#{1,6}(?![^ \t])/.exec(rest)?.[0].length;
    const ending = line.sign === "<" ? htmlEnding(rest, isInText) : undefined;
    if (!fence && !depth && !ending && !isRule(rest)) {
      if (isInText) return addToParagraph(open!);
      if (open?.type === "table" && isInAll) return extend(open);
      closeFrom(kept);
      const head = { start, endAbove: start };
      return void begin("paragraph", start, { head, opensItem });
    }
    closeFrom(kept);
    if (fence) begin("fence", start, { fence });
    else if (depth) found({ type: "heading", start, end, source: rest, depth });
    else if (ending) {
      begin("html", line.offset, { ending });
      if (ending !== "blank" && ending.test(rest)) close();
    }
  }

  function begin(
    type: OpenBlock["type"],
    start: number,
    details?: Partial<OpenBlock>,
  ): OpenBlock {
    return open = { type, start, end: line.end, markup: [], ...details };
  }

  function extend(block: OpenBlock): void {
    block.end = line.end;
    if (text.slice(line.start, line.offset).includes(">")) {
      block.markup.push(line.start, line.offset);
    }
  }

  function addToParagraph(paragraph: OpenBlock): void {
    paragraph.head = line.indent > 3
      ? undefined
      : { start: line.next, endAbove: paragraph.end };
    extend(paragraph);
  }

  /** Closes the open block, and all containers but so many. */
  function closeFrom(kept: number): void {
    close();
    while (containers.length > kept) {
      const container = containers.pop()!;
      if (container.type !== "footnote") continue;
      found({ ...container, type: "definition", end: filledEnd });
    }
  }

  function close(): void {
    const block = open;
    open = undefined;
    if (block?.type === "paragraph") {
      const paragraph = afterDefinitions(block);
      if (paragraph) found(paragraph);
    } else if (block?.type === "table" || block?.type === "html") {
      const { type, start, end, columns } = block;
      found({ type, start, end, source: sourceOf(block), columns });
    }
  }

  /** Hands over the definitions that open a paragraph, and gives what remains. */
  function afterDefinitions(block: OpenBlock): TextBlock | undefined {
    const { start, end } = block;
    const source = sourceOf(block);
    let at = 0;
    for (let each; (each = definitionAt(source, at, start));) {
      found({ type: "definition", ...each });
      at = skipBlanks(source, each.end - start);
    }
    return at === source.length ? undefined : {
      type: "paragraph",
      start: start + at,
      end,
      source: source.slice(at),
      opensItem: block.opensItem && at === 0,
    };
  }

  function sourceOf({ start, end, markup }: OpenBlock): string {
    let [source, done] = ["", start];
    for (let index = 0; index < markup.length; index += 2) {
      source += text.slice(done, markup[index])
        .padEnd(markup[index + 1] - done);
      done = markup[index + 1];
    }
    return source + text.slice(done, end);
  }

  const lineEnd = /\r\n?|\n|$/g;
  for (let start = 0; start < text.length; start = lineEnd.lastIndex) {
    line.enter(start, lineEnd.exec(text)!.index);
    const isBlank = line.isBlank;
    readLine();
    if (!isBlank) filledEnd = line.end;
  }
  closeFrom(0);
}
