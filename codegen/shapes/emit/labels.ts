// What the functions of a type without a name are called.

import type { Model } from "../model.ts";
import { collectionOf } from "./inlining.ts";

/** Such as `Line list` where the items have a name, and else after the type's place. */
export function labelOf(model: Model): string {
  const { noun, item } = collectionOf(model) ?? {};
  const name = item && (item.name ?? (item.label ? undefined : item.kind));
  return name ? `${name} ${noun}` : model.label ?? model.kind;
}

/** Labels such as `Event added` for the members of discriminated unions. */
export function labelsByTag(models: Set<Model>): Map<Model, string> {
  return new Map(
    [...models].flatMap((union) =>
      union.kind !== "union"
        ? []
        : (union.tags ?? []).flatMap(([tag], index) =>
          tag === undefined ? [] : [
            [
              union.members[index],
              `${union.name ?? union.label} ${tag}`,
            ] as const,
          ]
        )
    ),
  );
}

export function pascalCase(words: string): string {
  return words.replaceAll("[]", " list").split(/[^\p{L}\p{N}_$]+/u)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}
