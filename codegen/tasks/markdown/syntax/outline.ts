import { byStart, type Draft, type Span } from "./draft.ts";
import { readHtml, type Tag } from "./html.ts";
import { checkLength, TooDense, tooDense } from "./limits.ts";
import { containerMarkup, continuation, lineStart } from "./lines.ts";
import { type MarkdownNode, spanOf } from "./parse.ts";
import type { Link } from "./urls.ts";
import {
  guessDefinitions,
  idOf,
  parseInWindows,
  type Window,
  WINDOW_SIZE,
} from "./windows.ts";

/** A block of HTML, or a tag or comment within a line of text. */
export interface Html extends Span {
  /** What a new line needs to stay in its quotes and list items. */
  readonly indent: string;
  /** The block whose text it stands in; `"html"` where it is a block itself. */
  readonly within: "html" | "paragraph" | "heading" | "table";
  /** Where that block ends, or the part of it that was parsed at once. */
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

const BLOCK_PARENTS = ["root", "blockquote", "listItem", "footnoteDefinition"];
const CODE_TAG = /^\/?(?:pre|code)$/;

/** The outline of a file's text, or of what is made of it. It refuses what is past the limits. */
export function checkedOutline(draft: Draft, file: string): Outline {
  checkLength(file, draft.text.length);
  try {
    return outlineOf(draft.text);
  } catch (error) {
    throw error instanceof TooDense
      ? tooDense(draft.placeAt(error.offset))
      : error;
  }
}

/** Finds the comments, HTML, links and headings of Markdown text. */
export function outlineOf(text: string): Outline {
  if (text.length <= WINDOW_SIZE) return readOutline(text, new Set());
  const guessed = guessDefinitions(text);
  const outline = readOutline(text, guessed);
  const defined = new Set(outline.definitions.map(({ id }) => id));
  return defined.symmetricDifference(guessed).size === 0
    ? outline
    : readOutline(text, defined);
}

function readOutline(text: string, defined: ReadonlySet<string>): Outline {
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
  // Comments in a <pre> or <code> count as code only once it turns out to close.
  let commentsBeforeCode: number | undefined;
  let lastBlock: { node?: MarkdownNode; indent: string } = { indent: "" };

  function addHtml(node: MarkdownNode, span: Html): void {
    outline.html.push(span);
    const html = withoutMarkup(text.slice(span.start, span.end), node.value!);
    for (const token of readHtml(html, span.start)) {
      if ("comment" in token) {
        const { start, end, comment } = token;
        const words = comment.replace(/\s+/g, " ");
        outline.comments.push({
          start,
          end,
          text: words,
          indent: span.indent,
          html: span,
        });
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

  function add(node: MarkdownNode, block: MarkdownNode, window: Window): void {
    const shifted = ({ start, end }: Span) => ({
      start: start + window.shift,
      end: end + window.shift,
    });
    const span = shifted(spanOf(node));
    const { type, identifier, destination } = node;
    if (
      (type === "paragraph" || type === "table") &&
      span.end > window.start && span.end <= window.end
    ) outline.lastLines.set(lineStart(text, span.end), type);
    if (span.start < window.start || span.start >= window.end) return;
    const isImage = type.startsWith("image");
    const id = identifier &&
      idOf(type.startsWith("footnote") ? `^${identifier}` : identifier);
    if (destination) {
      const url = node.url!;
      outline.links.push({ ...shifted(destination), url, isImage, id });
    }
    if (id) {
      const isReference = type.endsWith("Reference");
      outline[isReference ? "references" : "definitions"]
        .push({ ...span, id, isImage });
    } else if (type === "heading") {
      outline.headings.push({ ...span, depth: node.depth! });
    } else if (type === "html") {
      if (lastBlock.node !== block) {
        const markup = containerMarkup(window.source, spanOf(block).start);
        lastBlock = { node: block, indent: continuation(markup) };
      }
      addHtml(node, {
        ...span,
        indent: lastBlock.indent,
        within: block.type as Html["within"],
        blockEnd: shifted(spanOf(block)).end,
        columns: block.align?.length,
      });
    }
  }

  for (const window of parseInWindows(text, defined)) {
    // A stack of our own, since nesting is as deep as the text makes it.
    const pending = [{ node: window.tree, block: window.tree }];
    while (pending.length > 0) {
      const { node, block } = pending.pop()!;
      add(node, block, window);
      const holdsBlocks = BLOCK_PARENTS.includes(node.type);
      for (const child of node.children?.toReversed() ?? []) {
        pending.push({ node: child, block: holdsBlocks ? child : block });
      }
    }
  }
  outline.links.sort(byStart);
  return outline;
}

/** Blanks the quote markers on the later lines of some HTML, and keeps its offsets. */
function withoutMarkup(written: string, value: string): string {
  const values = value.split(/\r\n?|\n/);
  let index = 0;
  return written.replace(/(\r\n?|\n)([^\r\n]*)/g, (_, end, line: string) => {
    const markup = Math.max(0, line.length - (values[++index] ?? "").length);
    return end + " ".repeat(markup) + line.slice(markup);
  });
}
