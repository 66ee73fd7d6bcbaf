// Keys such as `a.b` and `a[0]`, by which flat text stands for objects and lists.

import { read, type Struct } from "./layout.ts";
import { namedIn, type Reading, readingAt } from "./readings.ts";
import { appendOne } from "./text_sources.ts";
import { isDictionary } from "./values.ts";

/** What the keys `a.b` and `a[0]` say of `a`. The key `""` holds `a[]` and `a` itself. */
export class Nested {
  [key: string]: unknown;
}

/** A key such as `a.b[0]` or `a[b][0]`, cut after its first name. */
interface Split {
  readonly head: string;
  /** The remainder as a key, such as `b[0]`, if there is one. */
  readonly rest: string | undefined;
  /** The head as a number, if it is digits. */
  readonly index: number | undefined;
}

const MAX_KEPT_SPLITS = 1000;
const MAX_KEPT_LENGTH = 100;

/** A form sends the same keys each time, and a fresh string is slow as a key. */
let splits: Map<string, Split> | undefined;

export function split(key: string): Split {
  let found = splits?.get(key);
  if (found) return found;
  const at = key.search(/[.[]|$/);
  const [head, rest] = [key.slice(0, at), key.slice(at + 1)];
  found = {
    head,
    rest: key[at] && (key[at] === "." ? rest : rest.replace("]", "")),
    index: /^\d{1,15}$/.test(head) ? Number(head) : undefined,
  };
  if (!splits || splits.size >= MAX_KEPT_SPLITS) splits = new Map();
  if (key.length <= MAX_KEPT_LENGTH) splits.set(key, found);
  return found;
}

/** Gathers the keys that lead into a member under that member, and clears them in `keys`. */
export function gather(
  owner: Reading,
  source: Struct,
  keys: (string | undefined)[],
): Map<string, Nested> | undefined {
  const named = namedIn(owner);
  let groups: Map<string, Nested> | undefined;
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at]!;
    if (named.has(key)) continue;
    const { head, rest } = split(key);
    if (rest === undefined) continue;
    let group = groups?.get(head);
    if (!group) {
      const { lists, keyed } = named.get(head) ?? readingAt(owner, head);
      if (lists.length + keyed.length === 0) continue;
      if (isDictionary(read(source, head), 0)) continue;
      (groups ??= new Map()).set(head, group = new Nested());
    }
    append(group, rest, source[key]);
    keys[at] = undefined;
  }
  return groups;
}

/** Adds a value, or each of several, to those that a key has. */
export function append(group: Nested, key: string, value: unknown): void {
  if (!Array.isArray(value)) return appendOne(group, key, value);
  for (const item of value) appendOne(group, key, item);
}

/**
 * The items that `a[0]`, `a[1].b` and `a[]` give, in the order of their indexes.
 * Gaps are closed, so no index makes a list longer than the input is.
 */
export function listOf(
  { lists }: Reading,
  group: Nested,
): unknown[] | undefined {
  const items = new Map<number, Nested>();
  let last = -1;
  let isSorted = true;
  for (const key of Object.keys(group)) {
    if (key === "") continue;
    const { index, rest = "" } = split(key);
    if (index === undefined) return undefined;
    let item = items.get(index);
    if (!item) {
      items.set(index, item = new Nested());
      isSorted &&= index > last;
      last = Math.max(last, index);
    }
    append(item, rest, group[key]);
  }
  // The items of a tuple cannot move.
  if (last >= items.size && lists.some(({ kind }) => kind === "tuple")) {
    return undefined;
  }
  const indexes = [...items.keys()];
  if (!isSorted) indexes.sort((left, right) => left - right);
  const list = indexes.map((index): unknown => {
    const item = items.get(index)!;
    return "" in item && Object.keys(item).length === 1 ? item[""] : item;
  });
  return "" in group ? list.concat(group[""]) : list;
}
