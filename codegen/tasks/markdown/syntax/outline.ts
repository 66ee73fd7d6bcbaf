import { cellsOf } from "./block_starts.ts";
import { type Definition, scanBlocks, type TextBlock } from "./blocks.ts";
import { byStart, type Draft, type Span } from "./draft.ts";
import { readHtml, type Tag } from "./html.ts";
import { type Defined, type Inline, scanInlines } from "./inlines.ts";
import { checkSize, type Counter, partCounter, PastLimit } from "./limits.ts";
import { containerMarkup, continuation, lineStart } from "./lines.ts";
import type { Link } from "./urls.ts";

/** A block of HTML, or a tag or comment within a line of text. */
export interface Html extends Span {
  /** What a new line needs to stay in its quotes and list items. */
  readonly indent: string;
  /** The block whose text it stands in; `"html"` where it is a block itself. */
  readonly within: "html" | "paragraph" | "heading" | "table";
  /** Where that block ends. */
  readonly blockEnd: number;
  /** Those of the table that it stands in. */
  readonly columns?: number;
}

/** An HTML comment outside code. */
export interface Comment extends Span {
  /** Trimmed, with each run of white space as one space. */
  readonly text: string;
  readonly indent: string;
  /** The HTML that it is, or is part of. */
  readonly html: Html;
}

/** A heading, whose depth is 1 for `#`. */
export interface Heading extends Span {
  readonly depth: number;
}

/** A definition of a link or footnote, or a reference to one. */
export interface Label extends Span {
  readonly id: string;
  readonly isImage: boolean;
}

/** What the tasks need to know of a document. Each list is in order. */
export interface Outline {
  readonly comments: Comment[];
  readonly tags: Tag[];
  readonly html: Html[];
  readonly links: Link[];
  readonly headings: Heading[];
  readonly definitions: Label[];
  readonly references: Label[];
  /** Each paragraph and table, by the offset of its last line. */
  readonly lastLines: Map<number, "paragraph" | "table">;
}

const CODE_TAG = /^\/?(?:pre|code)$/;
const CHECK_BOX = /^\[x\](?=[ \t\r\n]+\S)/i;

/** The outline of a file's text, or of what is made of it. It refuses what is past the limits. */
export function checkedOutline(
  draft: Draft,
  file: string,
  count?: Counter,
): Outline {
  checkSize(file, draft.text);
  try {
    return outlineOf(draft.text, count);
  } catch (error) {
    throw error instanceof PastLimit ? error.within(draft) : error;
  }
}

/** Finds the comments, HTML, links and headings of Markdown text. */
export function outlineOf(
  text: string,
  count: Counter = partCounter(),
): Outline {
  const outline: Outline = {
    comments: [],
    tags: [],
    html: [],
    links: [],
    headings: [],
    definitions: [],
    references: [],
    lastLines: new Map(),
  };
  const defined = definedIn(text);
  // Comments in a <pre> or <code> count as code only once it turns out to close.
  let commentsBeforeCode: number | undefined;

  function addHtml(html: Html, source: string): void {
    outline.html.push(html);
    for (const token of readHtml(source, html.start, count)) {
      if ("comment" in token) {
        const { start, end, comment } = token;
        const text = comment.replace(/\s+/g, " ");
        outline.comments.push({ start, end, text, indent: html.indent, html });
        continue;
      }
      outline.tags.push(token);
      for (const link of token.links) outline.links.push(link);
      if (!CODE_TAG.test(token.name)) continue;
      if (token.name.startsWith("/")) {
        outline.comments.length = commentsBeforeCode ?? outline.comments.length;
        commentsBeforeCode = undefined;
      } else commentsBeforeCode = outline.comments.length;
    }
  }

  function addLink(
    { type, start, end, id, destination }: Inline | Definition,
  ): void {
    const isImage = type === "image";
    if (destination) outline.links.push({ ...destination, isImage, id });
    if (id === undefined) return;
    outline[type === "definition" ? "definitions" : "references"]
      .push({ start, end, id, isImage });
  }

  function addText(block: TextBlock): void {
    const { type: within, end: blockEnd, source, columns } = block;
    let indent: string | undefined;
    const inlines = within === "html"
      ? [{ type: within, start: block.start, end: blockEnd }]
      : inlinesOf(block, defined, count);
    for (const inline of inlines) {
      if (inline.type !== "html") {
        addLink(inline);
        continue;
      }
      const { start, end } = inline;
      indent ??= continuation(containerMarkup(text, block.start));
      addHtml(
        { start, end, indent, within, blockEnd, columns },
        source.slice(start - block.start, end - block.start),
      );
    }
  }

  scanBlocks(text, (block) => {
    const { type, start, end } = block;
    if (type === "paragraph" || type === "table") {
      outline.lastLines.set(lineStart(text, end), type);
    } else count(start);
    if (type === "definition") return addLink(block);
    if (type === "heading") {
      outline.headings.push({ start, end, depth: block.depth! });
    }
    addText(block);
  });
  for (const list of [outline.links, outline.definitions, outline.references]) {
    list.sort(byStart);
  }
  return outline;
}

/** A reference may come before its definition, so these take a pass of their own. */
function definedIn(text: string): Defined {
  const defined = { links: new Set<string>(), footnotes: new Set<string>() };
  if (!text.includes("]:")) return defined;
  const count = partCounter();
  scanBlocks(text, (block) => {
    if (block.type !== "definition") return;
    count(block.start);
    defined[block.destination ? "links" : "footnotes"].add(block.id);
  });
  return defined;
}

function* inlinesOf(
  { type, start, source, opensItem }: TextBlock,
  defined: Defined,
  count: Counter,
): Generator<Inline> {
  const scan = (part: string, at: number) =>
    /[[<]/.test(part) ? scanInlines(part, start + at, defined, count) : [];
  if (type !== "table") {
    const at = opensItem && CHECK_BOX.test(source) ? "[x]".length : 0;
    return yield* scan(source.slice(at), at);
  }
  // A pipe ends its cell even in code.
  for (const { 0: row, index } of source.matchAll(/[^\r\n]+/g)) {
    for (const cell of cellsOf(row)) {
      yield* scan(row.slice(cell.start, cell.end), index + cell.start);
    }
  }
}
