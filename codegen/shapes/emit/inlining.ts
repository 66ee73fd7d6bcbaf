// Which models are checked where they occur, and which get functions of their own.

import { alternativesOf, type Model, partsOf } from "../model.ts";

const TESTED = [
  "unknown",
  "nonPrimitive",
  "boolean",
  "literal",
  "string",
  "number",
];
const MAX_INLINE_MEMBERS = 4;

/** The run-time function that converts each kind of leaf. */
export const CONVERTERS = {
  bigint: "toBigInt",
  date: "toDate",
  url: "toUrl",
  bytes: "toBytes",
} as const;

/** Whether a value that passes a test is its own result. */
export function isTested(model: Model): boolean {
  return TESTED.includes(model.kind);
}

export function isConvertedLeaf(
  model: Model,
): model is Model & { kind: keyof typeof CONVERTERS } {
  return Object.hasOwn(CONVERTERS, model.kind);
}

export function isNullish(model: Model): boolean {
  return model.kind === "literal" && (model.value ?? null) === null;
}

export function hasFunctions(model: Model): boolean {
  if (isTested(model)) return false;
  if (isConvertedLeaf(model)) {
    return model.min !== undefined || model.max !== undefined;
  }
  if (model.kind !== "union" || model.name !== undefined) return true;
  const members = alternativesOf(model);
  return members.length === 0 ||
    !(members.every(isTested)
      ? members.length <= MAX_INLINE_MEMBERS
      : members.filter((member) => !isNullish(member)).length === 1);
}

/** The items of an array, a set or a record that has nothing else. */
export function collectionOf(
  model: Model,
): { noun: string; item: Model } | undefined {
  if (model.kind === "array") return { noun: "list", item: model.item };
  if (model.kind === "set") return { noun: "set", item: model.item };
  if (model.kind !== "object" || model.construction) return undefined;
  const [index, other] = model.indexes ?? [];
  return index && !index.pattern && !other && model.fields.length === 0
    ? { noun: "record", item: index.shape }
    : undefined;
}

/** For an unnamed collection, an earlier one with the same code, as `T[]` is for `readonly T[]`. */
export function findTwins(
  models: Set<Model>,
  roots: ReadonlyMap<Model, unknown>,
): Map<Model, Model> {
  const twins = new Map<Model, Model>();
  const byItem = new Map<Model, Model[]>();
  for (const model of models) {
    const item = !model.name && !roots.has(model) && collectionOf(model)?.item;
    if (!item) continue;
    const earlier = byItem.get(item) ?? [];
    const twin = earlier.find(({ kind, min, max }) =>
      kind === model.kind && min === model.min && max === model.max
    );
    if (twin) twins.set(model, twin);
    else byItem.set(item, [...earlier, model]);
  }
  return twins;
}

/**
 * The unnamed objects that only the `switch` of a discriminated union calls. It
 * has seen to it that the value is an object, so they need not look again.
 */
export function findGuarded(models: Set<Model>): Set<Model> {
  const guarded = new Set<Model>();
  const exposed = new Set<Model>();
  for (const model of models) {
    const isSwitch = model.kind === "union" && model.tags !== undefined &&
      model.members.every((member) =>
        member.kind === "object" || isTested(member)
      );
    for (const part of partsOf(model)) {
      (isSwitch && part.kind === "object" && !part.name ? guarded : exposed)
        .add(part);
    }
  }
  return guarded.difference(exposed);
}
