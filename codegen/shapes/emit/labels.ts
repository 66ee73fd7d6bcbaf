// What the functions of a type without a name are called.

import { type Model, partsOf, propertyOf } from "../model.ts";
import { collectionOf, hasFunctions } from "./inlining.ts";

/**
 * What to call the functions of each model: its name, or else after its first
 * place, as in `OrderAddress`, `Line list` and `Event added`. Each model must
 * come after one that holds it, or be a root.
 */
export function findLabels(
  models: Set<Model>,
  roots: ReadonlyMap<Model, string>,
): Map<Model, string> {
  const places = new Map(roots);
  const labels = new Map<Model, string>();
  for (const model of models) {
    const place = model.name?.split("<", 1)[0] ?? places.get(model)!;
    const put = (part: Model, suffix: string) => {
      if (!places.has(part)) places.set(part, place + suffix);
    };
    labels.set(model, model.name ?? roots.get(model) ?? labelOf(model, place));
    if (model.kind === "union") {
      model.members.forEach((member, index) =>
        put(member, ` ${model.tags?.[index][0] ?? ""}`)
      );
      continue;
    }
    if (model.kind === "map") put(model.key, " key");
    for (const field of model.kind === "object" ? model.fields : []) {
      put(field.shape, ` ${propertyOf(field)}`);
    }
    for (const part of partsOf(model)) put(part, " item");
  }
  return labels;
}

function labelOf(model: Model, place: string): string {
  const { noun, item } = collectionOf(model) ?? {};
  const isLeaf = item && item.kind !== "union" && !hasFunctions(item);
  const name = item?.name ?? (isLeaf ? item.kind : undefined);
  return name ? `${name} ${noun}` : place;
}

export function pascalCase(words: string): string {
  if (/^[A-Z]\w*$/.test(words)) return words;
  return words.replaceAll("[]", " list").split(/[^\p{L}\p{N}_$]+/u)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}
