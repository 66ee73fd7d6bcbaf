import { covers, type Span, startingIn } from "./draft.ts";
import type { Label, Outline } from "./outline.ts";

const indexes = new WeakMap<Outline, Map<string, Label[]>>();

/** The definitions that the kept spans refer to, and would lose with the rest. */
export function lostDefinitions(
  outline: Outline,
  kept: readonly Span[],
): Label[] {
  if (!indexes.has(outline)) {
    indexes.set(outline, Map.groupBy(outline.definitions, ({ id }) => id));
  }
  const byId = indexes.get(outline)!;
  const idsIn = (span: Span) =>
    startingIn(outline.references, span).map(({ id }) => id);
  const wanted = new Set(kept.flatMap(idsIn));
  const lost: Label[] = [];
  for (const id of wanted) {
    const definitions = byId.get(id)!;
    if (definitions.some(({ start }) => covers(kept, start))) continue;
    lost.push(definitions[0]);
    // A footnote may refer to further definitions, which this loop then meets.
    for (const further of idsIn(definitions[0])) wanted.add(further);
  }
  return lost;
}

/** What remains of a span around ordered, disjoint spans inside it. */
export function around(whole: Span, holes: readonly Span[]): Span[] {
  return [...holes, { start: whole.end }].map(({ start }, index) => ({
    start: holes[index - 1]?.end ?? whole.start,
    end: start,
  }));
}
