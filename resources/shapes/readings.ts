// What coercion asks of a shape at each value, worked out once.

import { rulesOf } from "./kinds/rules.ts";
import { layoutOf, type Slot } from "./layout.ts";
import { partAt } from "./matching.ts";
import type { Route } from "./nested_keys.ts";
import {
  isListShape,
  itemAt,
  membersOf,
  objectOf,
  perShape,
  resolve,
  type Shape,
  type ShapeOf,
  type ShapeRef,
} from "./shape.ts";
import { toBoolean, toNumber } from "./text_values.ts";

const PASSED_ON = /^(?:string|literal|unknown|nonNull|nonPrimitive|instance)$/;
const UNKNOWN: Shape = { kind: "unknown" };

/** A shape's members, sorted by how they read text. */
export interface Reading {
  readonly members: readonly Shape[];
  /** Those that take a value of their kind with no conversion. */
  readonly passedOn: readonly Shape[];
  readonly lists: readonly ShapeOf<"array" | "set" | "tuple">[];
  /** The objects and maps. */
  readonly keyed: readonly Shape[];
  /** The fields of the first of those. */
  readonly slots: readonly Slot[];
  /** What a text means to a shape that is no union, if anything. */
  readonly leaf: ((text: string) => unknown) | undefined;
  /** Made at their first use, since a type may hold itself. */
  named: Map<string, Reading> | undefined;
  item: Reading | undefined;
  routes: Map<string, Route> | undefined;
}

export const readingOf: (shape: Shape) => Reading = /* @__PURE__ */ perShape(
  (shape: Shape) => {
    const members = membersOf(shape);
    const keyed = members.filter((each) =>
      each.kind === "map" || objectOf(each)
    );
    const object = keyed[0] && objectOf(keyed[0]);
    return {
      members,
      passedOn: members.filter(({ kind }) => PASSED_ON.test(kind)),
      lists: members.filter(isListShape),
      keyed,
      slots: object ? layoutOf(object).slots : [],
      leaf: shape.kind === "string" ? String : leafOf(shape),
      named: undefined,
      item: undefined,
      routes: undefined,
    };
  },
);

/** The reading for any of some parts. With none, a value is left as it is. */
export function readingOfAny(
  parts: readonly (ShapeRef | undefined)[],
): Reading {
  if (parts.length === 1) return readingOf(resolve(parts[0] ?? UNKNOWN));
  const shapes = [
    ...new Set(parts.flatMap((part) => part ? resolve(part) : [])),
  ];
  return readingOf(
    shapes.length > 1
      ? { kind: "union", members: shapes.flatMap((shape) => membersOf(shape)) }
      : shapes[0] ?? UNKNOWN,
  );
}

/** The reading of each key that a member declares. */
export function namedIn(reading: Reading): ReadonlyMap<string, Reading> {
  if (reading.named) return reading.named;
  const named = reading.named = new Map();
  for (const owner of reading.keyed) {
    const object = objectOf(owner);
    for (const key of object ? layoutOf(object).byKey.keys() : []) {
      if (!named.has(key)) named.set(key, readingAt(reading, key));
    }
  }
  return named;
}

/** The reading of any key or index. */
export function readingAt({ keyed, lists }: Reading, key: string): Reading {
  const parts = keyed.map((owner) => partAt(owner, key)?.shape);
  if (lists.length > 0 && /^\d+$/.test(key)) {
    parts.push(...lists.map((list) => itemAt(list, +key, +key + 1)));
  }
  return readingOfAny(parts);
}

/** What reads a text for a shape without parts, unless text is nothing to it. */
export function leafOf(shape: Shape): Reading["leaf"] {
  const kind = shape.kind === "literal" ? typeof shape.value : shape.kind;
  return kind === "number"
    ? toNumber
    : kind === "boolean"
    ? toBoolean
    : rulesOf(shape)?.fromText;
}
