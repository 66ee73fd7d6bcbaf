import type { Place } from "../../base/diagnostics.ts";
import {
  badQuery,
  type ParsedQuery,
  parseQuery,
} from "../../base/json_query.ts";
import type { JsonLocation } from "../../base/json_source.ts";
import { MAX_NESTING } from "../../base/limits.ts";

/** A name, an index, or the `n` of `[^n]`. */
export type Step = string | number | { readonly fromEnd: number };

/** A query, split into the part that searches and the part that can be created. */
export interface PokeQuery {
  readonly text: string;
  readonly place: Place;
  readonly parsed: ParsedQuery;
  /** Where all lies that the poke looks at. */
  readonly focus: JsonLocation;
  /** How many segments come before the tail. */
  readonly headLength: number;
  /** The names and indexes that end the query. */
  readonly tail: readonly Step[];
}

// Strings are matched so that a `[^` inside one, as in a pattern, is passed over.
const STRING_OR_CARET =
  /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|(\[\s*)\^(?=\d+\s*\])/gs;

/** Reads RFC 9535 with one addition: `[^n]`, a new item counted from the end. */
export function parsePokeQuery(text: string, place: Place): PokeQuery {
  // A blank for each `^` leaves a standard index at the same offset.
  const carets = new Set<number>();
  const standard = text.replace(STRING_OR_CARET, (whole, open, offset) => {
    if (open === undefined) return whole;
    carets.add(offset + whole.length);
    return `${open} `;
  });
  const parsed = parseQuery(standard, place, text);
  const headLength = parsed.steps.lastIndexOf(undefined) + 1;
  const tail = parsed.steps.slice(headLength).map((step) =>
    carets.delete(step!.offset) ? { fromEnd: step!.key as number } : step!.key
  );
  if (carets.size > 0) {
    throw badQuery(
      place,
      "[^n] makes a new item, so it cannot stand in or before a search",
    );
  }
  if (tail.length > MAX_NESTING) {
    throw badQuery(place, `it is past the limit of ${MAX_NESTING} levels`);
  }
  // The index of `[^n]` is not that of an item.
  const insertion = tail.findIndex((step) => typeof step === "object");
  const focus = parsed.focus.slice(
    0,
    insertion < 0 ? undefined : headLength + insertion,
  );
  return { text, place, parsed, focus, headLength, tail };
}
