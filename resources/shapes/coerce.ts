// Reads text, as forms and the environment have it, into the data that a shape
// takes. It refuses nothing: what it cannot read stays, for the builder to refuse.

import { isOfKind, mismatchOf } from "./expectations.ts";
import { layoutOf, read, type Slot, type Struct, valueOf } from "./layout.ts";
import { isListShape, partAt } from "./matching.ts";
import {
  itemAt,
  membersOf,
  objectOf,
  resolve,
  type Shape,
  type ShapeRef,
} from "./shape.ts";
import { append, recordOf } from "./text_sources.ts";
import { toBoolean, toNumber } from "./text_values.ts";
import { isDictionary, isInstance, MAX_DEPTH, setOwnValue } from "./values.ts";

/** What the keys `a.b` and `a[0]` say of `a`. The key `""` holds `a[]` and `a` itself. */
class Nested {
  [key: string]: unknown;
}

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
  return new Coercer().coerce(membersOf(shape), recordOf(shape, value), 0);
}

/** One walk. It takes a union's members together, so that it never goes back. */
class Coercer {
  /** The input will be refused, and one with cycles would take forever. */
  #isTooDeep = false;

  coerce(members: readonly Shape[], value: unknown, depth: number): unknown {
    if (typeof value === "string") return this.#text(members, value, depth);
    if (typeof value !== "object" || value === null) return value;
    if (depth >= MAX_DEPTH) this.#isTooDeep = true;
    if (this.#isTooDeep) return value;
    if (isBlank(value) && !Array.isArray(value)) return undefined;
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
      return this.coerce(alternativesOf(parts), item, depth + 1);
    });
  }

  #fields(owners: readonly Shape[], flat: Struct, depth: number): Struct {
    const partsAt = (key: string) =>
      alternativesOf(owners.map((owner) => partAt(owner, key)?.shape));
    const source = nested(owners, flat, partsAt);
    const data = {};
    for (const key of Object.keys(source)) {
      const parts = partsAt(key);
      const item = parts.length > 0
        ? this.coerce(parts, source[key], depth + 1)
        : source[key];
      if (item !== undefined && item !== "") setOwnValue(data, key, item);
    }
    const object = objectOf(owners[0]!);
    for (const slot of object ? layoutOf(object).slots : []) {
      if (valueOf(data, slot) !== undefined) continue;
      // An instance may hold the value behind a getter.
      const given = this.coerce(
        membersOf(slot.shape),
        valueOf(source, slot),
        depth + 1,
      );
      const item = given === undefined ? this.#absent(slot, depth) : given;
      if (item !== undefined) setOwnValue(data, slot.key, item);
    }
    return data;
  }

  /** What a required member is where the text has nothing for it. */
  #absent({ shape, isRequired }: Slot, depth: number): unknown {
    return isRequired && shape.kind === "object"
      ? this.coerce([shape], {}, depth + 1)
      : isRequired
      ? emptyValueOf(shape)
      : undefined;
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

function alternativesOf(parts: (ShapeRef | undefined)[]): readonly Shape[] {
  return parts.length === 1 && parts[0] ? membersOf(resolve(parts[0])) : [
    ...new Set(parts.flatMap((part) => part ? membersOf(resolve(part)) : [])),
  ];
}

/** Whether a shape takes a value of this kind with no conversion. */
function isPassedOn(shape: Shape, value: unknown): boolean {
  return /^(?:string|literal|unknown|nonNull|nonPrimitive|instance)$/.test(
    shape.kind,
  ) &&
    isOfKind(shape, value);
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

/** The first name in `a.b[0]` or `a[b][0]`, and the rest as a key: `b[0]`. */
function split(key: string): [head: string, rest: string] | undefined {
  const at = key.search(/[.[]/);
  if (at < 0) return undefined;
  const rest = key.slice(at + 1);
  return [key.slice(0, at), key[at] === "." ? rest : rest.replace("]", "")];
}

/** The source with the keys that lead into a member gathered under that member. */
function nested(
  owners: readonly Shape[],
  flat: Struct,
  partsAt: (key: string) => readonly Shape[],
): Struct {
  const groups = new Map<string, Nested>();
  const others = {};
  for (const key of Object.keys(flat)) {
    const [head, rest] = split(key) ?? [];
    if (
      head === undefined || owners.some((owner) =>
        partAt(owner, key)?.isNamed
      ) ||
      !partsAt(head).some(hasParts)
    ) {
      setOwnValue(others, key, flat[key]);
      continue;
    }
    if (!groups.has(head)) groups.set(head, new Nested());
    appendAll(groups.get(head)!, rest!, flat[key]);
  }
  for (const [head, group] of groups) {
    const own = read(others, head);
    if (own !== undefined && own !== "") appendAll(group, "", own);
    setOwnValue(others, head, group);
  }
  return groups.size === 0 ? flat : others;
}

function hasParts(shape: Shape): boolean {
  return isListShape(shape) || shape.kind === "map" ||
    objectOf(shape) !== undefined;
}

function appendAll(group: Nested, key: string, value: unknown): void {
  for (const item of Array.isArray(value) ? value : [value]) {
    append(group, key, item);
  }
}

/**
 * The items that `a[0]`, `a[1].b` and `a[]` give, in the order of their indexes.
 * Gaps are closed, so no index makes a list longer than the input is.
 */
function listOf(lists: readonly Shape[], group: Nested): unknown[] | undefined {
  const items = new Map<number, Nested>();
  for (const key of Object.keys(group)) {
    if (key === "") continue;
    const [head, rest] = split(key) ?? [key, ""];
    if (!/^\d{1,15}$/.test(head)) return undefined;
    if (!items.has(+head)) items.set(+head, new Nested());
    appendAll(items.get(+head)!, rest, group[key]);
  }
  const sorted = [...items].sort(([left], [right]) => left - right);
  // The items of a tuple cannot move.
  if (
    lists.some(({ kind }) => kind === "tuple") &&
    sorted.some(([index], position) => index !== position)
  ) return undefined;
  return sorted.map(([, item]): unknown =>
    Object.keys(item).length === 1 && "" in item ? item[""] : item
  ).concat(group[""] ?? []);
}
