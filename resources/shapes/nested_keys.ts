// Keys such as `a.b` and `a[0]`, by which flat text stands for objects and lists.

import { read, type Struct } from "./layout.ts";
import { partAt } from "./matching.ts";
import {
  isListShape,
  membersOf,
  objectOf,
  resolve,
  type Shape,
} from "./shape.ts";
import { append } from "./text_sources.ts";
import { isDictionary, setOwnValue } from "./values.ts";

/** What the keys `a.b` and `a[0]` say of `a`. The key `""` holds `a[]` and `a` itself. */
export class Nested {
  [key: string]: unknown;
}

/** The first name in `a.b[0]` or `a[b][0]`, and the rest as a key: `b[0]`. */
export function split(key: string): [head: string, rest: string] | undefined {
  const at = key.search(/[.[]/);
  if (at < 0) return undefined;
  const rest = key.slice(at + 1);
  return [key.slice(0, at), key[at] === "." ? rest : rest.replace("]", "")];
}

/** The source with the keys that lead into a member gathered under that member. */
export function nested(
  owners: readonly Shape[],
  flat: Struct,
): Struct {
  const keys = Object.keys(flat);
  if (!keys.some((key) => key.includes(".") || key.includes("["))) return flat;
  const groups = new Map<string, Nested>();
  const others = {};
  for (const key of keys) {
    const [head, rest] = split(key) ?? [];
    if (
      head === undefined || owners.some((owner) =>
        partAt(owner, key)?.isNamed
      ) ||
      isDictionary(read(flat, head), 0) ||
      !owners.some((owner) => hasParts(owner, head))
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

function hasParts(owner: Shape, key: string): boolean {
  const part = partAt(owner, key);
  return part !== undefined &&
    membersOf(resolve(part.shape)).some((member) =>
      isListShape(member) || member.kind === "map" || objectOf(member)
    );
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
export function listOf(
  lists: readonly Shape[],
  group: Nested,
): unknown[] | undefined {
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
