import type { Diagnostics } from "../../base/diagnostics.ts";
import { MAX_NESTING } from "../../base/limits.ts";
import { memberName, nest } from "../members.ts";
import type { Catalog, CheckedString, StringGroup } from "./model.ts";

// A separator needs a name on both sides, so `__proto__` and `Wait...` stay whole.
const SEPARATOR = /(?<=[^.:])[.:](?=[^.:])|(?<=[^_.:])_(?=[^_.:])/;
const DOTTED_NAMES = /^[^\s.]+(?:\.[^\s.]+)+$/;

/** The member, in a group, of the text whose key an earlier group has. */
const OWN_TEXT = "$";

/** Arranges the strings in groups by their keys. */
export function nameStrings(
  { strings, options: { syntax } }: Catalog,
  diagnostics: Diagnostics,
): StringGroup {
  const split = strings.map((string) => segmentsOf(string, Boolean(syntax)));
  const names = syntax ? asSpelled(strings, split) : asIdentifiers(split);
  const named = strings.map((string, index) => {
    const { namespace, neutral: { key, place } } = string;
    const whole = namespace === undefined ? [key] : [namespace, key];
    return {
      ...string,
      names: names[index],
      spellings: [split[index], whole],
      label: string.key,
      place,
    };
  });
  return nest("Strings", named, diagnostics);
}

/** Each string of a group, with the names that lead to it. */
export function leavesOf(
  group: StringGroup,
  path: readonly string[] = [],
): [string[], CheckedString][] {
  return [...group].flatMap(([name, member]) =>
    member instanceof Map
      ? leavesOf(member, [...path, name])
      : [[[...path, name], member]]
  );
}

function segmentsOf(
  { namespace, neutral: { key, nesting } }: CheckedString,
  hasSyntax: boolean,
): string[] {
  // The dots of a sentence make no groups.
  const segments = hasSyntax && nesting
    ? nesting.flatMap((name) =>
      DOTTED_NAMES.test(name) ? name.split(".") : name
    )
    : key.split(SEPARATOR);
  return namespace === undefined ? segments : [namespace, ...segments];
}

/**
 * No two spellings give one name. A name cannot be both a text and a group, so
 * the earlier key keeps it, and a key that is added after it renames nothing.
 */
function asSpelled(
  strings: readonly CheckedString[],
  split: readonly string[][],
): string[][] {
  const kinds = new Map<string, "text" | "group">();
  return split.map((segments, index) => {
    let path = "";
    for (const [depth, segment] of segments.slice(0, -1).entries()) {
      if (depth > MAX_NESTING) break;
      if (kinds.get(path += `${segment}\0`) === "text") {
        // The end of the key, whose separators are one character each.
        const { length } = segments.slice(depth).join(".");
        const rest = strings[index].neutral.key.slice(-length);
        return [...segments.slice(0, depth), rest];
      }
      kinds.set(path, "group");
    }
    path += `${segments.at(-1)}\0`;
    if (kinds.get(path) === "group") return [...segments, OWN_TEXT];
    kinds.set(path, "text");
    return segments;
  });
}

/** Every name can follow a dot, and a text keeps its own beside a group. */
function asIdentifiers(split: readonly string[][]): string[][] {
  const whole = new Set(split.map((segments) => segments.join(".")));
  return split.map((segments) => flatten(segments, whole).map(memberName));
}

/** Beside the string `Error`, `Error_404` stays as written: `nest` would see `_404`. */
function flatten(segments: string[], whole: ReadonlySet<string>): string[] {
  let prefix = "";
  for (const [depth, segment] of segments.slice(0, MAX_NESTING).entries()) {
    if (whole.has(prefix + segment)) {
      return [...segments.slice(0, depth), segments.slice(depth).join("_")];
    }
    prefix += `${segment}.`;
  }
  return segments;
}
