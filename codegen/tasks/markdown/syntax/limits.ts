// What bounds the time and memory that Markdown takes.

import { InputError, type Place, startOf } from "../../../base/diagnostics.ts";
import { describeSize } from "../../../base/limits.ts";

/** The longest text that is parsed, in UTF-16 units. */
export const MAX_MARKDOWN = 4 * 2 ** 20;

/** The most lines and marks of a piece that must be parsed in one go. */
export const MAX_MARKS = 20_000;

/** Thrown by the parser where it reaches too many marks, or too deep a nesting. */
export class TooDense extends Error {
  constructor(readonly offset: number) {
    super("Cannot parse Markdown: it is too dense");
  }
}

/** Refuses a text of this length for a file, or for what is made of the file. */
export function checkLength(file: string, length: number): void {
  if (length <= MAX_MARKDOWN) return;
  throw InputError.at(startOf(file), {
    code: "markdown-too-large",
    message: `Cannot work on the text: ${
      describeSize(length)
    }, with what it includes, is past the limit of ${
      describeSize(MAX_MARKDOWN)
    }`,
    hint: "Split the file, include less, or exclude it.",
  });
}

/** The error for a `TooDense` at a place. */
export function tooDense(place: Place): InputError {
  return InputError.at(place, {
    code: "markdown-too-dense",
    message:
      "Cannot parse Markdown: this block has too many lines, brackets or levels",
    hint:
      "Split it with blank lines, and close or escape a stray [, < or backtick.",
  });
}
