import {
  type CompileContext,
  fromMarkdown,
  type Options,
  type Token,
} from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";
import type { Span } from "./draft.ts";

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
  /** Where the address of a link, image or definition stands, inside any `<>`. */
  readonly destination?: Span;
}

// These cost much of the time, and move no link, comment or code.
const DECORATION = [
  "attention",
  "strikethrough",
  "emailAutolink",
  "protocolAutolink",
  "wwwAutolink",
];

const OPTIONS: Options = {
  extensions: [gfm(), { disable: { null: DECORATION } }],
  mdastExtensions: [
    // The transform finds more bare addresses, and loses the offsets around them.
    ...gfmFromMarkdown().map((extension) => ({ ...extension, transforms: [] })),
    {
      enter: {
        resourceDestination: noteDestination,
        definitionDestination: noteDestination,
      },
    },
  ],
};

/**
 * Parses GitHub's Markdown, with emphasis and bare addresses as plain text.
 * The time grows faster than the text: see windows.ts.
 */
export function parseMarkdown(text: string): MarkdownNode {
  return fromMarkdown(text, OPTIONS) as unknown as MarkdownNode;
}

/** The text that a reader sees of a heading. */
export function headingText(heading: string): string {
  const plain = ({ type, value, children }: MarkdownNode): string =>
    type === "html" ? "" : value ?? children?.map(plain).join("") ?? "";
  return plain(fromMarkdown(heading) as unknown as MarkdownNode);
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
