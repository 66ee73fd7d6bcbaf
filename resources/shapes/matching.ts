// How well the members of a union match a value, before anything is validated.

import { isOfKind } from "./expectations.ts";
import {
  indexFor,
  layoutOf,
  read,
  type Slot,
  type Struct,
  valueOf,
} from "./layout.ts";
import {
  isListShape,
  itemAt,
  membersOf,
  objectOf,
  resolve,
  type Shape,
  type ShapeOf,
  type ShapeRef,
} from "./shape.ts";
import { isDictionary, MAX_DEPTH } from "./values.ts";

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

/** A member, and how many of a value's own keys it would keep. */
export interface Ranked {
  readonly member: Shape;
  readonly kept: number;
}

/** The members that keep the most keys first, and among those the value's own class. */
export function byPromise(members: readonly Shape[], value: unknown): Ranked[] {
  const type = Object(value).constructor;
  const keys = isDictionary(value, 0) ? Object.keys(value) : undefined;
  const promise = ({ member, kept }: Ranked) =>
    kept * 2 + Number("type" in member && member.type === type);
  return members
    .map((member) => ({ member, kept: keptKeys(member, value, keys) }))
    .sort((left, right) => promise(right) - promise(left));
}

function keptKeys(shape: Shape, value: unknown, keys?: string[]): number {
  const isKeyed = shape.kind === "object" || shape.kind === "custom";
  // A built-in is better kept as what it is than picked apart by key.
  if (!keys) return Number(!isKeyed);
  if (!isKeyed) return keys.length;
  const object = objectOf(shape);
  if (!object) return 0;
  const { slots, byKey } = layoutOf(object);
  let kept = 0;
  for (const key of keys) {
    if (byKey.has(key) ? !isAbsent(byKey.get(key)) : indexFor(object, key)) {
      kept++;
    }
  }
  if ((value as Struct).constructor === Object) return kept;
  // An instance may hold its data behind getters.
  return kept +
    slots.filter((slot) =>
      !keys.includes(slot.key) && valueOf(value as Struct, slot) !== undefined
    ).length;
}

/** Whether a field is there only to forbid its key, as `b?: never` is. */
function isAbsent(slot: Slot | null | undefined): boolean {
  return slot?.literals?.every((each) => each === undefined) ?? false;
}

/**
 * The members with the fewest literal fields that refuse what another member's
 * literal takes. A value that no literal takes tells no member apart.
 */
export function byLiterals(
  members: readonly Shape[],
  value: unknown,
): readonly Shape[] {
  if (!isDictionary(value, 0)) return members;
  const taken = new Set<string>();
  const refused = members.map((member) =>
    slotsOf(member).filter((slot) => {
      if (!slot.literals) return false;
      const item = valueOf(value, slot);
      if (!slot.literals.includes(item)) return true;
      if (item !== undefined) taken.add(slot.key);
      return false;
    })
  );
  const counts = refused.map((slots) =>
    slots.filter(({ key }) => taken.has(key)).length
  );
  const fewest = Math.min(...counts);
  return members.filter((_, index) => counts[index] === fewest);
}

function slotsOf(shape: Shape): readonly Slot[] {
  const object = objectOf(shape);
  return object ? layoutOf(object).slots : [];
}

/**
 * Whether a literal of a `rival` refuses what a member that `fits` declares and
 * takes. Below the top, only a literal of that member tells as much.
 */
export function isRuledOut(
  rival: Shape,
  fits: Shape,
  value: unknown,
  depth = 0,
): boolean {
  return slotsOf(rival).some((slot) =>
    slot.literals?.includes(valueOf(value as Struct, slot)) === false &&
    slotsOf(fits).some(({ key, literals }) =>
      key === slot.key && (depth === 0 || literals)
    )
  );
}

/** How many more of a value's keys a `rival` declares than a member that `fits`, at any depth. */
export function leadOf(
  rival: ShapeRef,
  fits: ShapeRef,
  value: unknown,
  depth = 0,
): number {
  if (rival === fits || Object(value) !== value || depth >= MAX_DEPTH) return 0;
  const [left, right] = [nearestOf(rival, value), nearestOf(fits, value)];
  if (!left || !right || left === right) return 0;
  let lead = 0;
  if (Array.isArray(value)) {
    if (!isListShape(left) || !isListShape(right)) return 0;
    value.forEach((item, index) => {
      const [one, other] = [left, right].map((list) =>
        itemAt(list, index, value.length)
      );
      if (one && other) lead += leadOf(one, other, item, depth + 1);
    });
    return lead;
  }
  // What is passed on whole loses nothing, and may even hold itself.
  if (right.kind !== "map" && !objectOf(right)) return 0;
  const struct = value as Struct;
  if (isRuledOut(left, right, struct, depth)) return -Infinity;
  for (const key of Object.keys(struct)) {
    const [one, other] = [partAt(left, key), partAt(right, key)];
    // A member that names a key knows more of it than one that takes any key.
    if (!one || (other?.isNamed && !one.isNamed)) lead -= other ? 1 : 0;
    else if (!other) lead += struct[key] === undefined ? 0 : 1;
    else lead += leadOf(one.shape, other.shape, struct[key], depth + 1);
  }
  return lead;
}

function nearestOf(ref: ShapeRef, value: unknown): Shape | undefined {
  const shape = resolve(ref);
  if (shape.kind !== "union") return isOfKind(shape, value) ? shape : undefined;
  return byPromise(byLiterals(candidatesOf(shape, value), value), value)[0]
    ?.member;
}

/** What a shape makes of a key, unless it drops it. */
export function partAt(
  shape: Shape,
  key: string,
): { shape: ShapeRef; isNamed: boolean } | undefined {
  if (shape.kind === "map") return { shape: shape.item, isNamed: false };
  const object = objectOf(shape);
  const slot = object && layoutOf(object).byKey.get(key);
  if (!object || slot === null) {
    return { shape: { kind: "unknown" }, isNamed: true };
  }
  const part = slot ?? indexFor(object, key);
  return part && !isAbsent(slot)
    ? { shape: part.shape, isNamed: slot !== undefined }
    : undefined;
}
