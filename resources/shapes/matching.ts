// How the keys of a value line up with objects and with the members of a union.

import { isOfKind } from "./expectations.ts";
import {
  fieldsOf,
  membersOf,
  type Shape,
  type ShapeIndex,
  type ShapeOf,
} from "./shape.ts";
import { isDictionary, ownValue } from "./values.ts";

/** An object that is read by key. */
export type Struct = Readonly<Record<string, unknown>>;

/** The members that a value's kind and discriminant leave in the running. */
export function candidatesOf(union: ShapeOf<"union">, value: unknown): Shape[] {
  const members = membersOf(union);
  const { discriminant, tags = [] } = union;
  if (discriminant === undefined || !isDictionary(value, 0)) {
    return members.filter((member) => isOfKind(member, value));
  }
  const tag = read(value, discriminant);
  const tagged = members.filter((_, index) => tags[index]!.includes(tag));
  return tagged.length > 0
    ? tagged
    : members.filter((member) =>
      member.kind !== "object" && isOfKind(member, value)
    );
}

/** The members that keep the most keys first, and among those the value's own class. */
export function byPromise(members: Shape[], value: unknown): Shape[] {
  const type = Object(value).constructor;
  const promise = (member: Shape) =>
    keptKeys(member, value) * 2 +
    Number("type" in member && member.type === type);
  return members.map((member) => ({ member, rank: promise(member) }))
    .sort((left, right) => right.rank - left.rank)
    .map(({ member }) => member);
}

/** How many of a value's own keys a shape would keep. */
export function keptKeys(shape: Shape, value: unknown): number {
  if (!isDictionary(value, 0)) {
    // A built-in is better kept as what it is than picked apart by key.
    return Number(shape.kind !== "object" && shape.kind !== "custom");
  }
  const keys = Object.keys(value);
  if (shape.kind === "map" || shape.kind === "nonPrimitive") return keys.length;
  const fields = fieldsOf(shape).filter(({ key }) => hasKey(value, key));
  if (shape.kind !== "object") return fields.length;
  const others = keys.filter((key) =>
    isDeclared(shape, key) ? shape.ignored?.includes(key) : indexFor(shape, key)
  );
  return fields.length + others.length;
}

export function isDeclared(
  { fields, ignored }: ShapeOf<"object">,
  key: string,
): boolean {
  return fields.some((field) => field.key === key) ||
    (ignored?.includes(key) ?? false);
}

export function indexFor(
  { indexes }: ShapeOf<"object">,
  key: string,
): ShapeIndex | undefined {
  return indexes?.find(({ pattern }) => pattern?.test(key) ?? true);
}

/** A field's value. What every object inherits is no data. */
export function read(value: Struct, key: string): unknown {
  return key in Object.prototype ? ownValue(value, key) : value[key];
}

export function hasKey(value: Struct, key: string): boolean {
  return key in Object.prototype ? Object.hasOwn(value, key) : key in value;
}
