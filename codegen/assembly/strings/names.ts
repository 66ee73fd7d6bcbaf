import { toPropertyName } from "../../escape.ts";
import { MAX_NESTING } from "../../limits.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import { describePlace } from "./describe.ts";
import type { CheckedString, Group } from "./model.ts";

// A separator needs a name on both sides, so `__proto__` and `Wait...` stay whole.
const SEPARATOR = /(?<=[^.:])[.:](?=[^.:])|(?<=[^_.:])_(?=[^_.:])/;

interface Member {
  readonly string: CheckedString;
  readonly segments: readonly string[];
}

/** Arranges the strings in groups by their keys, and reports names that collide. */
export function nameStrings(
  context: GeneratorContext,
  strings: readonly CheckedString[],
): Group {
  const members = strings.flatMap((string) => {
    const segments = string.neutral.key.split(SEPARATOR);
    if (segments.length <= MAX_NESTING) return [{ string, segments }];
    context.diagnostics.error(string.neutral.place, {
      code: "nesting-too-deep",
      message:
        `Cannot name the string: its key nests deeper than the limit of ${MAX_NESTING} levels`,
      hint: "Shorten the key.",
    });
    return [];
  });
  return groupOf(context, members, []);
}

function groupOf(
  context: GeneratorContext,
  members: readonly Member[],
  path: readonly string[],
): Group {
  const group: Group = new Map();
  const owners = new Map<string, CheckedString>();

  function claim(written: string, string: CheckedString): string {
    const name = toPropertyName(written);
    const first = owners.get(name);
    if (first) reportCollision(context, [...path, name], string, first);
    else owners.set(name, string);
    return name;
  }

  const depth = path.length;
  const byHead = Map.groupBy(members, ({ segments }) => segments[depth]);
  for (const [head, sharing] of byHead) {
    // A string keeps its name, so the longer keys stay flat beside it.
    if (sharing.some(({ segments }) => segments.length === depth + 1)) {
      for (const { string, segments } of sharing) {
        group.set(claim(segments.slice(depth).join("_"), string), string);
      }
    } else {
      const name = claim(head, sharing[0].string);
      group.set(name, groupOf(context, sharing, [...path, name]));
    }
  }
  return group;
}

function reportCollision(
  context: GeneratorContext,
  path: readonly string[],
  { neutral }: CheckedString,
  { neutral: first }: CheckedString,
): void {
  context.diagnostics.error(neutral.place, {
    code: "strings-name-collision",
    message: `Cannot name "${neutral.key}": "${first.key}" in ${
      describePlace(context, first.place)
    } also becomes Strings.${path.join(".")}`,
    hint: "Rename one of the two keys.",
  });
}
