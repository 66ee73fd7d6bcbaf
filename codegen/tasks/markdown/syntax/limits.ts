// What bounds the memory that Markdown takes.

import {
  InputError,
  type Problem,
  startOf,
} from "../../../base/diagnostics.ts";
import { heapInGib, MAX_NESTING, moreHeap } from "../../../base/limits.ts";
import type { Draft } from "./draft.ts";

/** What a text may have for each GiB of heap. */
const PER_GIB = {
  "characters": 16_000_000,
  "lines": 1_000_000,
  "links, tags and headings": 500_000,
};

type Measure = keyof typeof PER_GIB;

/** Thrown by the scanner, which knows offsets and no places. */
export class PastLimit extends Error {
  constructor(readonly offset: number, readonly measure: Measure | "levels") {
    super(`Cannot parse Markdown: it has too many ${measure}`);
  }

  /** The error for the draft that was scanned. */
  within(draft: Draft): InputError {
    return InputError.at(
      draft.placeAt(this.offset),
      this.measure !== "levels" ? tooLarge(this.measure) : {
        code: "nesting-too-deep",
        message:
          `Cannot parse Markdown: quotes and lists nest deeper than the limit of ${MAX_NESTING} levels`,
        hint: "Flatten them, or put the text in a fenced block.",
      },
    );
  }
}

/** Is told where each link, tag and heading stands, and throws past the limit. */
export type Counter = (offset: number) => void;

/** A counter for texts that are held at the same time. */
export function partCounter(): Counter {
  const measure = "links, tags and headings";
  let count = 0;
  return (offset) => {
    if (isPast(measure, ++count)) throw new PastLimit(offset, measure);
  };
}

/** Refuses a text of this length for a file, or for what is made of the file. */
export function checkLength(file: string, length: number): void {
  if (!isPast("characters", length)) return;
  throw InputError.at(startOf(file), tooLarge("characters"));
}

/** The same for its length and its lines, each of which may get an indentation. */
export function checkSize(file: string, text: string, indent = ""): void {
  let lines = 0;
  for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) lines++;
  checkLength(file, text.length + lines * indent.length);
  if (isPast("lines", lines)) {
    throw InputError.at(startOf(file), tooLarge("lines"));
  }
}

let heap: number | undefined;

function isPast(measure: Measure, count: number): boolean {
  return count > PER_GIB[measure] &&
    count > PER_GIB[measure] * (heap ??= heapInGib());
}

function tooLarge(measure: Measure): Problem {
  return {
    code: "markdown-too-large",
    message:
      `Cannot hold the text: with what it includes, it is past the limit of ${
        PER_GIB[measure] * heap! / 1e6
      } million ${measure} for a heap of ${heap} GiB`,
    hint: `Split the file, include less, or ${moreHeap()}.`,
  };
}
