// Which models are checked where they occur, and which get functions of their own.

import { alternativesOf, isNullish, type Model } from "../model.ts";

const TESTED = [
  "unknown",
  "nonNull",
  "nonPrimitive",
  "instance",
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
  return TESTED.includes(model.kind) && !model.checks;
}

export function isConvertedLeaf(
  model: Model,
): model is Model & { kind: keyof typeof CONVERTERS | "temporal" } {
  return Object.hasOwn(CONVERTERS, model.kind) || model.kind === "temporal";
}

export function hasFunctions(model: Model): boolean {
  if (isTested(model)) return false;
  if (isConvertedLeaf(model)) {
    const { min, max, above, below, steps, checks } = model;
    return (min ?? max ?? above ?? below ?? steps ?? checks) !== undefined;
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
