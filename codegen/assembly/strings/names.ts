import type { Diagnostics } from "../../base/diagnostics.ts";
import { MAX_NESTING } from "../../base/limits.ts";
import { memberName, nest } from "../members.ts";
import type { Catalog, CheckedString, StringGroup } from "./model.ts";

// A separator needs a name on both sides, so `__proto__` and `Wait...` stay whole.
const SEPARATOR = /(?<=[^.:])[.:](?=[^.:])|(?<=[^_.:])_(?=[^_.:])/;
const DOTTED_NAMES = /^[^\s.]+(?:\.[^\s.]+)+$/;

/** The member, in a group, of the text whose key the group has. */
const OWN_TEXT = "$";

/** Arranges the strings in groups by their keys. */
export function nameStrings(
  { strings, options: { syntax } }: Catalog,
  diagnostics: Diagnostics,
): StringGroup {
  const split = strings.map((string) => segmentsOf(string, Boolean(syntax)));
  const names = syntax ? asSpelled(split) : asIdentifiers(split);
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

/** No two spellings give one name, and a group keeps its own beside a text. */
function asSpelled(split: readonly string[][]): string[][] {
  const groups = new Set(split.flatMap((segments) => {
    let prefix = "";
    return segments.slice(0, -1).slice(0, MAX_NESTING)
      .map((segment) => prefix += `${segment}\0`);
  }));
  return split.map((segments) =>
    groups.has(`${segments.join("\0")}\0`) ? [...segments, OWN_TEXT] : segments
  );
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
