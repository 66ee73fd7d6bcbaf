import { byStart, type Span } from "./draft.ts";
import { readHtml, type Tag } from "./html.ts";
import { containerMarkup, continuation } from "./lines.ts";
import { type MarkdownNode, spanOf } from "./parse.ts";
import type { Link } from "./urls.ts";
import {
  guessDefinitions,
  idOf,
  parseInWindows,
  type Window,
  WINDOW_SIZE,
} from "./windows.ts";

/** An HTML comment outside code. */
export interface Comment extends Span {
  /** Trimmed, with each run of white space as one space. */
  readonly text: string;
  /** What a new line needs to stay in the comment's quotes and list items. */
  readonly indent: string;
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
  /** Each block of HTML, and each tag or comment within a line of text. */
  readonly html: Span[];
  readonly links: Link[];
  readonly headings: Heading[];
  readonly definitions: Label[];
  readonly references: Label[];
}

const BLOCK_PARENTS = ["root", "blockquote", "listItem", "footnoteDefinition"];
const CODE_TAG = /^\/?(?:pre|code)$/;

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
  };
  // Comments in a <pre> or <code> count as code only once it turns out to close.
  let commentsBeforeCode: number | undefined;
  let lastBlock: { node?: MarkdownNode; indent: string } = { indent: "" };

  function addHtml(node: MarkdownNode, span: Span, indent: string): void {
    outline.html.push(span);
    const html = withoutMarkup(text.slice(span.start, span.end), node.value!);
    for (const token of readHtml(html, span.start)) {
      if ("comment" in token) {
        const { start, end, comment } = token;
        const words = comment.replace(/\s+/g, " ");
        outline.comments.push({ start, end, text: words, indent });
        continue;
      }
      outline.tags.push(token);
      outline.links.push(...token.links);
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
    if (span.start < window.start || span.start >= window.end) return;
    const { type, identifier, destination } = node;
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
      addHtml(node, span, lastBlock.indent);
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
