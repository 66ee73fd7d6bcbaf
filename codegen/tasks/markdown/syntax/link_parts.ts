// The labels, addresses and titles of links, in the text of one block.

import { decodeString } from "micromark-util-decode-string";
import type { Span } from "./draft.ts";

/** An address. The span lies inside any `<>`. */
export interface Destination extends Span {
  /** With its escapes and entities resolved. */
  readonly url: string;
}

interface ParsedLabel {
  readonly id: string;
  readonly end: number;
}

const MAX_LABEL = 999;
const MAX_PARENTHESES = 32;
const BLANKS = /[ \t\r\n]*/y;
const BLANK_REST = /[ \t]*(?![^\r\n])/y;
const TITLE_ENDS: Readonly<Record<string, string>> = {
  '"': '"',
  "'": "'",
  "(": ")",
};

/** The form of a label in which all its spellings agree. */
export function idOf(label: string): string {
  return label.replace(/[ \t\r\n]+/g, " ").trim()
    .toLowerCase().toUpperCase().toLowerCase();
}

/** The offset after any blanks and line ends. */
export function skipBlanks(text: string, at: number): number {
  BLANKS.lastIndex = at;
  return BLANKS.test(text) ? BLANKS.lastIndex : at;
}

/** The `[label]` at an offset. */
export function labelAt(text: string, at: number): ParsedLabel | undefined {
  if (text[at] !== "[") return undefined;
  const close = unescaped(text, at + 1, "[]", at + MAX_LABEL + 2);
  const id = text[close] === "]" && idOf(text.slice(at + 1, close));
  return id ? { id, end: close + 1 } : undefined;
}

/** The `[^label]` at an offset. Its id keeps the caret. */
export function footnoteLabelAt(
  text: string,
  at: number,
): ParsedLabel | undefined {
  const label = text[at + 1] === "^" ? labelAt(text, at) : undefined;
  return label && label.id !== "^" &&
      !/[ \t\r\n]/.test(text.slice(at, label.end))
    ? label
    : undefined;
}

/** The `(address "title")` at an offset. `shift` is added to the spans. */
export function resourceAt(
  text: string,
  at: number,
  shift: number,
): { end: number; destination?: Destination } | undefined {
  const start = skipBlanks(text, at + 1);
  if (text[start] === ")") return { end: start + 1 + shift };
  const end = addressEnd(text, start, MAX_PARENTHESES);
  if (end === undefined) return undefined;
  const close = skipBlanks(text, titleEnd(text, end) ?? end);
  return text[close] !== ")" ? undefined : {
    end: close + 1 + shift,
    destination: destinationOf(text, start, end, shift),
  };
}

/** The `[label]: address "title"` at an offset. `shift` is added to the spans. */
export function definitionAt(
  text: string,
  at: number,
  shift: number,
): Span & { id: string; destination: Destination } | undefined {
  const label = labelAt(text, at);
  if (!label || text[label.end] !== ":") return undefined;
  const start = skipBlanks(text, label.end + 1);
  const end = addressEnd(text, start, Infinity);
  if (end === undefined) return undefined;
  // A title on the next line that has more text after it is a paragraph.
  for (const last of [titleEnd(text, end) ?? end, end]) {
    BLANK_REST.lastIndex = last;
    if (!BLANK_REST.test(text)) continue;
    return {
      start: at + shift,
      end: BLANK_REST.lastIndex + shift,
      id: label.id,
      destination: destinationOf(text, start, end, shift),
    };
  }
}

function addressEnd(
  text: string,
  start: number,
  mostOpen: number,
): number | undefined {
  if (text[start] === "<") {
    const close = unescaped(text, start + 1, "<>\r\n");
    return text[close] === ">" ? close + 1 : undefined;
  }
  let [end, open] = [start, 0];
  for (; text.charCodeAt(end) > 0x20 && text[end] !== "\x7f"; end++) {
    if (text[end] === "\\" && isPunctuation(text[end + 1])) end++;
    else if (text[end] === "(" && ++open > mostOpen) return undefined;
    else if (text[end] === ")" && open-- === 0) break;
  }
  return end > start && open <= 0 ? end : undefined;
}

/** Where the title ends that follows an address after some blanks. */
function titleEnd(text: string, afterAddress: number): number | undefined {
  const start = skipBlanks(text, afterAddress);
  const closer = start > afterAddress && TITLE_ENDS[text[start]];
  if (!closer) return undefined;
  const close = unescaped(text, start + 1, text[start] + closer);
  return text[close] === closer ? close + 1 : undefined;
}

function destinationOf(
  text: string,
  from: number,
  to: number,
  shift: number,
): Destination {
  const [start, end] = text[from] === "<" ? [from + 1, to - 1] : [from, to];
  const url = decodeString(text.slice(start, end));
  return { start: start + shift, end: end + shift, url };
}

/** The offset of the first of some signs that no backslash escapes, or -1. */
function unescaped(
  text: string,
  from: number,
  signs: string,
  limit = text.length,
): number {
  for (let at = from; at < limit && at < text.length; at++) {
    if (signs.includes(text[at])) return at;
    if (text[at] === "\\" && isPunctuation(text[at + 1])) at++;
  }
  return -1;
}

/** Whether a backslash can escape a sign. */
export function isPunctuation(sign = ""): boolean {
  return /[!-/:-@[-`{-~]/.test(sign);
}
