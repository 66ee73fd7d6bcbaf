// micromark's reading of GitHub's Markdown, to hold the scanner against.

import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";

const { text: INLINE, ...BLOCKS } = gfm();
const OPTIONS = {
  // Of the inline extensions, those of footnotes and task lists.
  extensions: [
    { ...BLOCKS, text: { 91: INLINE[91], 93: INLINE[93] } },
    { disable: { null: ["attention"] } },
  ],
  mdastExtensions: [
    ...gfmFromMarkdown().map((extension) => ({ ...extension, transforms: [] })),
    { enter: { resourceDestination: note, definitionDestination: note } },
  ],
};

/** The tree, with emphasis and bare addresses as text, and the span of each address. */
export function parseMarkdown(text) {
  return fromMarkdown(text, OPTIONS);
}

function note(token) {
  const bracket = this.sliceSerialize(token).startsWith("<") ? 1 : 0;
  this.stack.at(-1).destination = {
    start: token.start.offset + bracket,
    end: token.end.offset - bracket,
  };
}
