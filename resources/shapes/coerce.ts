// Reads text, as forms and the environment have it, into the data that a shape
// takes. It refuses nothing: what it cannot read stays, for the builder to refuse.

import { isOfKind, mismatchOf } from "./expectations.ts";
import { layoutOf, type Slot, type Struct, valueOf } from "./layout.ts";
import { partAt } from "./matching.ts";
import { listOf, Nested, nested, split } from "./nested_keys.ts";
import {
  isListShape,
  itemAt,
  membersOf,
  objectOf,
  resolve,
  type Shape,
  type ShapeRef,
} from "./shape.ts";
import { recordOf } from "./text_sources.ts";
import { toBoolean, toNumber } from "./text_values.ts";
import { isDictionary, isInstance, MAX_DEPTH, setOwnValue } from "./values.ts";

const PASSED_ON = [
  "string",
  "literal",
  "unknown",
  "nonNull",
  "nonPrimitive",
  "instance",
];
const UNKNOWN: Shape = { kind: "unknown" };

/**
 * Gives a copy of the input in which text is read as its shape asks.
 *
 * @example
 * ```ts
 * import { coerceInput } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(coerceInput({ kind: "set", item: { kind: "number" } }, "7"), [7]);
 * ```
 */
export function coerceInput(shape: Shape, value: unknown): unknown {
  return new Coercer().coerce(shape, recordOf(shape, value), 0);
}

/** One walk. It takes a union's members together, so that it never goes back. */
class Coercer {
  /** The input will be refused, and one with cycles would take forever. */
  #isTooDeep = false;

  coerce(shape: Shape, value: unknown, depth: number): unknown {
    if (typeof value === "string") {
      // Alone, these need no trial.
      const leaf = shape.kind === "string" ? value : leafOf(shape, value);
      return value !== "" && leaf !== undefined
        ? leaf
        : this.#text(membersOf(shape), value, depth);
    }
    if (typeof value !== "object" || value === null) return value;
    if (depth >= MAX_DEPTH) this.#isTooDeep = true;
    if (this.#isTooDeep) return value;
    if (isBlank(value)) return undefined;
    const members = membersOf(shape);
    if (members.some((member) => isPassedOn(member, value))) {
      return value instanceof Nested ? { ...value } : value;
    }
    const lists = members.filter(isListShape);
    if (Array.isArray(value)) return this.#items(lists, value, depth);
    const listed = lists.length > 0 && value instanceof Nested &&
      listOf(lists, value);
    if (listed) return this.#items(lists, listed, depth);
    const keyed = members.filter((member) =>
      member.kind === "map" || objectOf(member)
    );
    if (keyed.length > 0 && isDictionary(value, 0)) {
      // `a=1&a.b=2` leaves open what `a` is.
      return value instanceof Nested && "" in value
        ? Object.values(value)
        : this.#fields(nearestOf(keyed, value), value, depth);
    }
    return isInstance(value, "Blob") && lists.length > 0 ? [value] : value;
  }

  #text(members: readonly Shape[], text: string, depth: number): unknown {
    if (text === "") return undefined;
    if (
      members.some((member) =>
        isPassedOn(member, text) && !mismatchOf(member, text)
      )
    ) {
      return text;
    }
    let nearest: unknown;
    for (const member of members) {
      const leaf = leafOf(member, text);
      if (leaf !== undefined && !mismatchOf(member, leaf)) return leaf;
      nearest ??= leaf;
    }
    if (
      isBlank(text.trim()) && !members.some(({ kind }) => kind === "string")
    ) return undefined;
    const lists = members.filter(isListShape);
    return nearest ??
      (lists.length > 0 && depth < MAX_DEPTH
        ? this.#items(lists, [text], depth)
        : text);
  }

  #items(lists: readonly Shape[], items: unknown[], depth: number): unknown[] {
    if (lists.length === 0) return items;
    // In a tuple a blank holds its place.
    const present = lists.some(({ kind }) => kind === "tuple")
      ? items
      : items.filter((item) => !isBlank(item));
    return present.map((item, index) => {
      const parts = lists.filter(isListShape).map((list) =>
        itemAt(list, index, present.length)
      );
      return this.coerce(unionOf(parts), item, depth + 1);
    });
  }

  #fields(owners: readonly Shape[], flat: Struct, depth: number): Struct {
    const source = nested(owners, flat);
    const data = {};
    for (const key of Object.keys(source)) {
      const parts = owners.map((owner) => partAt(owner, key)?.shape);
      const item = this.coerce(unionOf(parts), source[key], depth + 1);
      if (item !== undefined) setOwnValue(data, key, item);
    }
    const object = objectOf(owners[0]!);
    const slots = object ? layoutOf(object).slots : [];
    // An instance may hold a value behind a getter.
    for (const slot of flat.constructor === Object ? [] : slots) {
      if (
        Object.hasOwn(source, slot.key) || valueOf(data, slot) !== undefined
      ) continue;
      const item = this.coerce(slot.shape, valueOf(flat, slot), depth + 1);
      if (item !== undefined) setOwnValue(data, slot.key, item);
    }
    this.#complete(slots, data, depth);
    return data;
  }

  /** Adds the required members that text says by saying nothing. */
  #complete(slots: readonly Slot[], data: Struct, depth: number): void {
    for (const slot of slots) {
      if (!slot.isRequired || valueOf(data, slot) !== undefined) continue;
      const item = slot.kind === "object"
        ? this.coerce(slot.shape, {}, depth + 1)
        : emptyValueOf(slot.shape);
      if (item !== undefined) setOwnValue(data, slot.key, item);
    }
  }
}

/** A form sends nothing for a checkbox that is off, or for a list without a choice. */
function emptyValueOf(shape: Shape): unknown {
  const members = membersOf(shape);
  if (members.some(({ kind }) => kind === "boolean")) return false;
  if (
    members.some((member) => member.kind === "literal" && member.value === null)
  ) return null;
  return members.some(({ kind }) => kind === "array" || kind === "set")
    ? []
    : undefined;
}

/** The shape that stands for any of some parts. With none, a value is left as it is. */
function unionOf(parts: (ShapeRef | undefined)[]): Shape {
  if (parts.length === 1) return resolve(parts[0] ?? UNKNOWN);
  const shapes = [
    ...new Set(parts.flatMap((part) => part ? resolve(part) : [])),
  ];
  return shapes.length > 1
    ? { kind: "union", members: shapes.flatMap((shape) => membersOf(shape)) }
    : shapes[0] ?? UNKNOWN;
}

/** Whether a shape takes a value of this kind with no conversion. */
function isPassedOn(shape: Shape, value: unknown): boolean {
  return PASSED_ON.includes(shape.kind) && isOfKind(shape, value);
}

/** Whether a value says nothing: empty text, a file input without a file, or only such. */
function isBlank(value: unknown): boolean {
  if (value instanceof Nested) {
    return Object.values(value).flat().every(isBlank);
  }
  const file = value as { name?: string; size?: number };
  return value === "" ||
    (file?.size === 0 && file.name === "" && isInstance(file, "File"));
}

/** What a text means to a shape without parts, if anything. */
function leafOf(shape: Shape, text: string): unknown {
  switch (shape.kind === "literal" ? typeof shape.value : shape.kind) {
    case "number":
      return toNumber(text);
    case "boolean":
      return toBoolean(text);
    case "bigint":
      return /^\s*[+-]?\d+\s*$/.test(text) ? BigInt(text) : undefined;
    case "date":
    case "url":
    case "temporal":
      return text.trim() || undefined;
    case "bytes":
    case "custom":
      return text;
    default:
      return undefined;
  }
}

/** The members whose literals take the text, and of those the ones with the most of its keys. */
function nearestOf(owners: readonly Shape[], source: Struct): readonly Shape[] {
  if (owners.length === 1) return owners;
  const heads = Object.keys(source).map((key) => split(key)?.[0] ?? key);
  const scores = owners.map((owner) => {
    const object = objectOf(owner);
    const refusals = (object ? layoutOf(object).slots : []).filter((slot) => {
      const item = valueOf(source, slot);
      return slot.literals && item !== undefined && item !== "" &&
        !slot.literals.includes(coerceInput(slot.shape, item));
    });
    return heads.filter((head) => partAt(owner, head)).length -
      refusals.length * (heads.length + 1);
  });
  const best = Math.max(...scores);
  return owners.filter((_, index) => scores[index] === best);
}
