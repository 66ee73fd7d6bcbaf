// Finds the links and the HTML in the text of a block. Emphasis and bare
// addresses move none of them, so they are plain text here.

import type { Span } from "./draft.ts";
import { autolinkEnd, htmlEnd } from "./inline_html.ts";
import type { Counter } from "./limits.ts";
import {
  type Destination,
  footnoteLabelAt,
  isPunctuation,
  labelAt,
  resourceAt,
} from "./link_parts.ts";

/** HTML, or a link or image, which has a destination or refers to a definition. */
export interface Inline extends Span {
  readonly type: "html" | "link" | "image";
  readonly destination?: Destination;
  readonly id?: string;
}

/** The ids that a document defines. */
export interface Defined {
  readonly links: ReadonlySet<string>;
  readonly footnotes: ReadonlySet<string>;
}

const MARK = /[\\`<[\]]/g;
const BACKTICKS = /`+/g;

/**
 * The inlines of a text that starts at `shift` in its document, in the order
 * of their ends. `count` is told of each one as it is found.
 */
export function scanInlines(
  text: string,
  shift: number,
  defined: Defined,
  count: Counter,
): Inline[] {
  const found: Inline[] = [];
  // The offset of each `[` that is open; for an image, its complement.
  const openers: number[] = [];
  // A link holds no other, so the openers before its own can start only images.
  let lastLink = -1;
  let escaped = -1;
  const missing = new Set<string>();
  let lastRuns: Map<number, number> | undefined;

  function add(inline: Inline): number {
    count(inline.start);
    found.push(inline);
    return inline.end - shift;
  }

  function afterCode(at: number): number {
    BACKTICKS.lastIndex = at;
    const { length } = BACKTICKS.exec(text)![0];
    if (lastRuns && (lastRuns.get(length) ?? 0) <= at) return at + length;
    const runs = new Map<number, number>();
    for (let run; (run = BACKTICKS.exec(text));) {
      if (run[0].length === length) return BACKTICKS.lastIndex;
      runs.set(run[0].length, run.index);
    }
    // With these, no later search has to fail.
    lastRuns = runs;
    return at + length;
  }

  function afterHtml(at: number): number | undefined {
    const end = htmlEnd(text, at, missing);
    return end && add({ type: "html", start: at + shift, end: end + shift });
  }

  function afterFootnote(at: number): number | undefined {
    const label = footnoteLabelAt(text, at);
    if (!label || !defined.footnotes.has(label.id)) return undefined;
    const { id, end } = label;
    return add({ type: "link", start: at + shift, end: end + shift, id });
  }

  function afterOpener(at: number): number | undefined {
    const isImage = text[at - 1] === "!" && escaped !== at - 1;
    const end = isImage ? undefined : afterFootnote(at);
    if (!end) openers.push(isImage ? ~at : at);
    return end;
  }

  function afterCloser(at: number): number | undefined {
    const opener = openers.pop();
    if (opener === undefined) return undefined;
    const [open, isImage] = opener < 0 ? [~opener, true] : [opener, false];
    if (!isImage && open < lastLink) return undefined;
    const target = text[at + 1] === "(" && resourceAt(text, at + 1, shift) ||
      referenceAt(open, at);
    if (!target) {
      const isNote = isImage && footnoteLabelAt(text, open)?.end === at + 1;
      return isNote ? afterFootnote(open) : undefined;
    }
    if (!isImage) {
      lastLink = open;
      return add({ type: "link", start: open + shift, ...target });
    }
    // What an image holds is only its description.
    while (found.at(-1)?.start! > open + shift) found.pop();
    return add({ type: "image", start: open - 1 + shift, ...target });
  }

  /** `[text][label]`, `[label][]` or `[label]`, by its first two brackets. */
  function referenceAt(
    open: number,
    close: number,
  ): { id: string; end: number } | undefined {
    if (defined.links.size === 0) return undefined;
    const isCollapsed = text.startsWith("[]", close + 1);
    const isFull = text[close + 1] === "[" && !isCollapsed;
    const label = labelAt(text, isFull ? close + 1 : open);
    if (!label || !defined.links.has(label.id)) return undefined;
    if (!isFull && label.end !== close + 1) return undefined;
    return { id: label.id, end: label.end + (isCollapsed ? 2 : 0) + shift };
  }

  function after(at: number): number | undefined {
    switch (text[at]) {
      case "`":
        return afterCode(at);
      case "<":
        return autolinkEnd(text, at) ?? afterHtml(at);
      case "[":
        return afterOpener(at);
      case "]":
        return afterCloser(at);
      default:
        return isPunctuation(text[at + 1]) ? (escaped = at + 1) + 1 : undefined;
    }
  }

  for (MARK.lastIndex = 0; MARK.test(text);) {
    MARK.lastIndex = after(MARK.lastIndex - 1) ?? MARK.lastIndex;
  }
  return found;
}
