import { fromMarkdown } from "mdast-util-from-markdown";

interface Node {
  readonly type: string;
  readonly value?: string;
  readonly children?: readonly Node[];
}

/** The text that a reader sees of a heading. */
export function headingText(heading: string): string {
  const start = heading.slice(0, 4096);
  // Most have no markup, and the parser is slow.
  return /^#+ ([^\s#\\`*_<[&]+(?: [^\s#\\`*_<[&]+)*)$/.exec(start)?.[1] ??
    textOf(fromMarkdown(start));
}

function textOf({ type, value, children }: Node): string {
  return type === "html" ? "" : value ?? children?.map(textOf).join("") ?? "";
}
