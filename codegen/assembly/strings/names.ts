import type { Diagnostics } from "../../base/diagnostics.ts";
import { MAX_NESTING } from "../../base/limits.ts";
import { memberName, nest } from "../members.ts";
import type { CheckedString, StringGroup } from "./model.ts";

// A separator needs a name on both sides, so `__proto__` and `Wait...` stay whole.
const SEPARATOR = /(?<=[^.:])[.:](?=[^.:])|(?<=[^_.:])_(?=[^_.:])/;

/** Arranges the strings in groups by their keys, and reports names that collide. */
export function nameStrings(
  strings: readonly CheckedString[],
  diagnostics: Diagnostics,
): StringGroup {
  const split = strings.map(({ neutral }) => neutral.key.split(SEPARATOR));
  const whole = new Set(split.map((segments) => segments.join(".")));
  const named = strings.map((string, index) => ({
    ...string,
    names: flatten(split[index], whole).map(memberName),
    label: string.neutral.key,
    place: string.neutral.place,
  }));
  return nest("Strings", named, diagnostics);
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
