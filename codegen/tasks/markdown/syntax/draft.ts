import type { Place } from "../../../base/diagnostics.ts";
import { SourceText } from "../../../base/source_text.ts";

/** Text that knows where each of its parts was written. */
export interface Draft {
  readonly text: string;
  placeAt(offset: number): Place;
}

/** A stretch of text, by offsets. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** What takes the place of a span. */
export interface Edit extends Span {
  readonly insert: string | Draft;
}

/** Text that was written at one place as a whole, such as a config value. */
export function draftAt(place: Place, text: string): Draft {
  return { text, placeAt: () => place };
}

/** Applies edits to a draft, or to a span of it. An edit inside an earlier one is dropped. */
export function splice(
  draft: Draft,
  edits: readonly Edit[],
  span: Span = { start: 0, end: draft.text.length },
): Draft {
  const pieces: (Span & { from: Draft; shift: number })[] = [];
  let text = "";
  function append(from: Draft, start: number, end: number): void {
    if (end <= start) return;
    const at = text.length;
    text += from.text.slice(start, end);
    pieces.push({ start: at, end: text.length, from, shift: start - at });
  }

  let done = span.start;
  for (const { start, end, insert } of edits.toSorted(byStart)) {
    if (start < done && end <= done) continue;
    append(draft, done, Math.min(start, span.end));
    const inserted = typeof insert === "string"
      ? { text: insert, placeAt: () => draft.placeAt(start) }
      : insert;
    append(inserted, 0, inserted.text.length);
    done = end;
  }
  append(draft, done, span.end);

  return {
    text,
    placeAt(offset) {
      const piece = pieces[firstFrom(pieces, offset + 1) - 1];
      return piece?.from.placeAt(offset + piece.shift) ??
        draft.placeAt(span.start);
    },
  };
}

/** Replaces each match of a global pattern with fixed text. */
export function replaceAll(
  draft: Draft,
  pattern: RegExp,
  insert: string,
): Draft {
  return splice(
    draft,
    Array.from(draft.text.matchAll(pattern), ({ index, 0: found }) => ({
      start: index,
      end: index + found.length,
      insert,
    })),
  );
}

/** The draft with LF as its only line end. */
export function withLineFeeds(draft: Draft): Draft {
  return withLinesChanged(draft, draft.text.replace(/\r\n?/g, "\n"));
}

/** A draft for a text that has the lines of another, each with a new start or line end. */
export function withLinesChanged(draft: Draft, text: string): Draft {
  if (text === draft.text) return draft;
  const [before, after] = [draft.text, text].map((each) =>
    new SourceText("", each)
  );
  return {
    text,
    placeAt(offset) {
      const { line } = after.placeAt(offset);
      const [old, now] = [before.spanOfLine(line), after.spanOfLine(line)];
      return draft.placeAt(Math.max(old.start, old.end - (now.end - offset)));
    },
  };
}

/** The draft without blank lines at its start and white space at its end. */
export function trimmed(draft: Draft): Draft {
  const { text } = draft;
  const start = text.lastIndexOf("\n", text.length - text.trimStart().length);
  return splice(draft, [], { start: start + 1, end: text.trimEnd().length });
}

/** The draft with more blocks after it, each behind a blank line. */
export function withBlocks(draft: Draft, blocks: readonly Draft[]): Draft {
  if (blocks.length === 0) return draft;
  const end = draft.text.trimEnd().length;
  return splice(
    draft,
    blocks.flatMap((block) => ["\n\n", block])
      .map((insert) => ({ start: end, end, insert })),
  );
}

/** Those of the ordered spans that start inside a span. */
export function startingIn<T extends Span>(
  spans: readonly T[],
  { start, end }: Span,
): T[] {
  return spans.slice(firstFrom(spans, start), firstFrom(spans, end));
}

/** Whether one of the ordered, disjoint spans holds an offset. */
export function covers(spans: readonly Span[], offset: number): boolean {
  return offset < (spans[firstFrom(spans, offset + 1) - 1]?.end ?? 0);
}

/** Orders spans by where they start. */
export function byStart(left: Span, right: Span): number {
  return left.start - right.start;
}

/** The index of the first of the ordered spans that starts at an offset or later. */
export function firstFrom(spans: readonly Span[], offset: number): number {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
