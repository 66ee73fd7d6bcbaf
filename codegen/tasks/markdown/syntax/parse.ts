import {
  type CompileContext,
  fromMarkdown,
  type Options,
  type Token,
} from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";
import { MAX_NESTING } from "../../../base/limits.ts";
import type { Span } from "./draft.ts";
import { TooDense } from "./limits.ts";
import { nextLine } from "./lines.ts";

type Extension = NonNullable<Options["extensions"]>[number];
type Construct = Extract<
  NonNullable<Extension["document"]>[string],
  { tokenize: unknown }
>;

/** The part of an mdast node that is used here. */
export interface MarkdownNode {
  readonly type: string;
  readonly position: {
    readonly start: { readonly offset: number };
    readonly end: { readonly offset: number };
  };
  readonly children?: readonly MarkdownNode[];
  readonly value?: string;
  readonly url?: string;
  readonly alt?: string;
  readonly identifier?: string;
  readonly depth?: number;
  /** One for each column of a table. */
  readonly align?: readonly unknown[];
  /** Where the address of a link, image or definition stands, inside any `<>`. */
  readonly destination?: Span;
}

// Emphasis and bare addresses cost much of the time, and move no link, comment or code.
const { text: INLINE = {}, ...BLOCKS } = gfm();
const SYNTAX = [
  {
    document: BLOCKS.document,
    contentInitial: BLOCKS.contentInitial,
    flow: BLOCKS.flow,
    // Those of footnotes and task lists, which start at `[` or `]`.
    text: { 91: INLINE[91], 93: INLINE[93] },
  },
  { disable: { null: ["attention"] } },
];

const LINES_PER_MARK = 5;

const TREE: Options["mdastExtensions"] = [
  // The transform finds more bare addresses, and loses the offsets around them.
  ...gfmFromMarkdown().map((extension) => ({ ...extension, transforms: [] })),
  {
    enter: {
      resourceDestination: noteDestination,
      definitionDestination: noteDestination,
    },
  },
];

/**
 * Parses GitHub's Markdown, with emphasis and bare addresses as plain text.
 * The time grows with the square of the marks (see windows.ts), so it throws
 * `TooDense` past `most` of them.
 */
export function parseMarkdown(text: string, most = Infinity): MarkdownNode {
  // Even a line of code takes memory.
  for (let [offset, lines] = [0, 0]; offset < text.length; lines++) {
    if (lines > most * LINES_PER_MARK) throw new TooDense(offset);
    offset = nextLine(text, offset);
  }
  return fromMarkdown(text, {
    extensions: [...SYNTAX, meter(text, most)],
    mdastExtensions: TREE,
  }) as unknown as MarkdownNode;
}

/** Matches nothing, but is tried on each line outside fenced code and HTML, and after each quote or list marker. */
function meter(text: string, most: number): Extension {
  let [marks, lineEnd, depth, length] = [0, 0, 0, 0];
  const runs = new Set<number>();
  function count(offset: number): void {
    if (offset >= lineEnd) {
      [lineEnd, depth] = [nextLine(text, offset), 0];
      const line = text.slice(offset, lineEnd);
      length += line.length;
      for (const [mark] of line.matchAll(/[[\]|\\&*!_]|`+|<[!?]?/g)) {
        if (mark[0] === "`") runs.add(mark.length);
        // The end of a comment is sought in all the rest.
        if (mark === "<!" || mark === "<?") marks += text.length / 4096;
        marks += mark === "<" || mark === "_" ? 0.1 : 1;
        if (marks > most) break;
      }
    }
    // So is that of a code span, once for each number of backticks.
    const sought = Math.max(0, runs.size - 3) * length / 100;
    if (++marks + sought > most || ++depth > MAX_NESTING + 2) {
      throw new TooDense(offset);
    }
  }
  const construct: Construct = {
    tokenize(_effects, _ok, nok) {
      count(this.now().offset);
      return nok;
    },
  };
  // What stands under `null` is tried only where no container starts.
  const starts = Array.from(">*+-0123456789[", (sign) => sign.charCodeAt(0));
  return {
    document: Object.fromEntries(
      [...starts, "null"].map((code) => [code, [construct]]),
    ),
  };
}

/** The text that a reader sees of a heading. */
export function headingText(heading: string): string {
  const plain = ({ type, value, children }: MarkdownNode): string =>
    type === "html" ? "" : value ?? children?.map(plain).join("") ?? "";
  return plain(fromMarkdown(heading.slice(0, 4096)) as unknown as MarkdownNode);
}

/** The offsets of a node. */
export function spanOf({ position }: MarkdownNode): Span {
  return { start: position.start.offset, end: position.end.offset };
}

function noteDestination(this: CompileContext, token: Token): undefined {
  const bracket = this.sliceSerialize(token).startsWith("<") ? 1 : 0;
  Object.assign(this.stack.at(-1)!, {
    destination: {
      start: token.start.offset + bracket,
      end: token.end.offset - bracket,
    },
  });
}
