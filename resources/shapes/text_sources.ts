import { layoutOf } from "./layout.ts";
import { membersOf, type Shape } from "./shape.ts";
import { ownValue, setOwnValue, textSourceName } from "./values.ts";

/**
 * The entries of a `URLSearchParams`, `FormData` or `Headers` as an object, with
 * an array for a key that repeats. Any other value stays, as does one that is
 * not read by key.
 */
export function recordOf(shape: Shape, value: unknown): unknown {
  const source = textSourceName(value);
  if (!source) return value;
  const members = membersOf(shape);
  if (!members.some(({ kind }) => kind === "object" || kind === "map")) {
    return value;
  }
  // The names of headers have no letter case, and come in the lower one.
  const spellings = source === "Headers" && new Map(
    members.flatMap((member) =>
      member.kind === "object" ? layoutOf(member).slots : []
    ).map(({ key }) => [key.toLowerCase(), key]),
  );
  const record = {};
  for (const [key, item] of value as Iterable<[string, unknown]>) {
    append(record, spellings && spellings.get(key) || key, item);
  }
  return record;
}

/** Adds a value to those that a key has. */
function append(
  record: Record<string, unknown>,
  key: string,
  item: unknown,
): void {
  const earlier = ownValue(record, key);
  if (Array.isArray(earlier)) earlier.push(item);
  else setOwnValue(record, key, earlier === undefined ? item : [earlier, item]);
}
