// Turns dotted names and file paths into nested members.

import type { Diagnostics, Place } from "../base/diagnostics.ts";
import { MAX_NESTING } from "../base/limits.ts";

/** Something that wants a member. */
export interface Named {
  /** Its groups and its own name, each made by `memberName`. */
  readonly names: readonly string[];
  /**
   * What it takes in place of `names` where those collide, tried in order:
   * its groups and its name as the user spells them.
   */
  readonly spellings?: readonly (readonly string[])[];
  /** What the user calls it, for messages. */
  readonly label: string;
  readonly place: Place;
}

/** Members by name, in the order in which they came. */
export type Group<T> = Map<string, T | Group<T>>;

/**
 * The name as one that can follow a dot. Unlike `toPropertyName`, it keeps the
 * letters of every script, since a key can be quoted.
 */
export function memberName(text: string): string {
  const name = text.normalize();
  // Nothing would tell two names of symbols alone apart.
  if (!/[\p{ID_Continue}$]/u.test(name)) return name;
  const joined = name.replace(/[^\p{ID_Continue}$]+/gu, "_");
  return /^[\p{ID_Start}$_]/u.test(joined) ? joined : `_${joined}`;
}

/**
 * Gives each file the names of its folders and its stem. Files that share a
 * stem, with each other or with a folder, are told apart by their extensions.
 */
export function nameFiles<T extends { readonly path: string }>(
  files: readonly T[],
): (T & Pick<Named, "names">)[] {
  const uses = new Map<string, number>();
  const use = (key: string) => uses.set(key, (uses.get(key) ?? 0) + 1);
  const parsed = files.map((file) => {
    const segments = file.path.split("/").filter((name) => name !== "..");
    const [, stem, extension] = /^(.+?)(?:\.([^.]+))?$/s.exec(segments.pop()!)!;
    const names = [...segments, stem].map(memberName);
    let key = "";
    for (const name of names) use(key += `/${name}`);
    return { file, names, key, extension };
  });
  return parsed.map(({ file, names, key, extension }) => ({
    ...file,
    names: extension && uses.get(key)! > 1
      ? [...names, memberName(extension)]
      : names,
  }));
}

/**
 * Nests the items. One whose name is also a group's keeps it, and the longer
 * names stay flat beside it, as strings do: `Http` and `Http_Timeout`. Items
 * that give one name take their `spellings`, and without any are an error.
 */
export function nest<T extends Named>(
  section: string,
  items: readonly T[],
  diagnostics: Diagnostics,
): Group<T> {
  const shallow = items.filter((item) => checkDepth(item, diagnostics));
  const respelled = new Map<T, number>();
  const namesOf = (item: T) =>
    item.spellings?.[respelled.get(item) ?? -1] ?? item.names;
  const nextSpelling = (item: T) => (respelled.get(item) ?? -1) + 1;
  while (true) {
    const collisions: Collision<T>[] = [];
    const pending = shallow.map((item): Pending<T> => [namesOf(item), item]);
    const members = group(section, pending, collisions);
    const movable = collisions.flatMap(({ sharing }) => sharing)
      .filter((item) => item.spellings?.[nextSpelling(item)]);
    for (const item of movable) respelled.set(item, nextSpelling(item));
    if (movable.length > 0) continue;
    for (const collision of collisions) report(collision, diagnostics);
    return members;
  }
}

/** Lays a group's members out, the groups among them by `branch`. */
export function memberLines<T>(
  members: Group<T>,
  leaf: (name: string, item: T) => string[],
  branch: (name: string, body: string[]) => string[],
): string[] {
  return [...members].flatMap(([name, member]) =>
    member instanceof Map
      ? branch(name, memberLines(member, leaf, branch))
      : leaf(name, member)
  );
}

type Pending<T> = [rest: readonly string[], item: T];

/** The items that want one member. The first has it. */
interface Collision<T> {
  readonly member: string;
  readonly sharing: readonly T[];
}

function group<T extends Named>(
  prefix: string,
  pending: Pending<T>[],
  collisions: Collision<T>[],
): Group<T> {
  const leaves = new Set(
    pending.flatMap(([rest]) => rest.length === 1 ? rest : []),
  );
  const flatten = (rest: readonly string[]) =>
    leaves.has(rest[0]) ? [rest.join("_")] : rest;
  const byName = Map.groupBy(
    pending.map(([rest, item]): Pending<T> => [flatten(rest), item]),
    ([rest]) => rest[0],
  );
  const members: Group<T> = new Map();
  for (const [name, sharing] of byName) {
    const member = `${prefix}.${name}`;
    const leaf = sharing.find(([rest]) => rest.length === 1)?.[1];
    if (!leaf) {
      const below = sharing.map(([rest, item]): Pending<T> => [
        rest.slice(1),
        item,
      ]);
      members.set(name, group(member, below, collisions));
      continue;
    }
    members.set(name, leaf);
    if (sharing.length === 1) continue;
    const items = new Set([leaf, ...sharing.map(([, item]) => item)]);
    collisions.push({ member, sharing: [...items] });
  }
  return members;
}

function report(
  { member, sharing: [first, ...others] }: Collision<Named>,
  diagnostics: Diagnostics,
): void {
  for (const { label, place } of others) {
    diagnostics.error(place, {
      code: "name-collision",
      message:
        `Cannot name "${label}": it and "${first.label}" both become ${member}`,
      hint: "Rename one of the two. A resource can also take a `link`.",
    });
  }
}

function checkDepth(item: Named, diagnostics: Diagnostics): boolean {
  if (item.names.length <= MAX_NESTING) return true;
  diagnostics.error(item.place, {
    code: "nesting-too-deep",
    message:
      `Cannot name the member: it nests deeper than the limit of ${MAX_NESTING} levels`,
    hint: "Use fewer dots or folders in the name.",
  });
  return false;
}
