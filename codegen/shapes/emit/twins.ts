// Packages declare the same shape over and over. Such models share their functions.

import { perShape } from "../../../resources/shapes/shape.ts";
import { valueLiteral } from "../../base/escape.ts";
import { type Model, partsOf } from "../model.ts";

/** Numbers that are equal for models with the same code. */
export interface Likeness {
  readonly builder: number;
  /** A description holds names and doc comments too, so fewer of them are alike. */
  readonly describer: number;
}

// A model that an earlier run read is not written out again.
const textsOf = perShape((model: Model) => ({
  rules: rulesOf(model),
  words: wordsOf(model),
}));

/** The likeness of each model. Those that a cycle leads back to are like no other. */
export function findLikenesses(models: Set<Model>): Map<Model, Likeness> {
  const found = new Map<Model, Likeness>();
  const numbers = new Map<string, number>();
  let count = 0;
  const numberOf = (text: string) => {
    let number = numbers.get(text);
    if (number === undefined) numbers.set(text, number = ++count);
    return number;
  };
  const settle = (model: Model, likeness: Likeness) => {
    found.set(model, likeness);
    return likeness;
  };
  const unique = (model: Model) =>
    settle(model, { builder: ++count, describer: ++count });

  // Without recursion, since a chain of types may be thousands long.
  const opened = new Map<Model, Model[]>();
  const pending = [...models];
  for (let model; (model = pending.at(-1));) {
    const parts = opened.get(model);
    if (!parts) {
      opened.set(model, partsOf(model));
      for (const part of opened.get(model)!) {
        if (!opened.has(part)) pending.push(part);
      }
      continue;
    }
    pending.pop();
    if (found.has(model)) continue;
    const { rules, words } = textsOf(model);
    if (rules === undefined) {
      unique(model);
      continue;
    }
    let [builders, describers] = ["", ""];
    for (const part of parts) {
      const { builder, describer } = found.get(part) ?? unique(part);
      builders += `${builder},`;
      describers += `${describer},`;
    }
    if (found.has(model)) continue;
    const builder = numberOf(`=${builders}${numberOf(rules)}`);
    settle(model, {
      builder,
      describer: numberOf(`#${builder}:${describers}${numberOf(words)}`),
    });
  }
  return found;
}

/** All that a builder depends on, but for its parts. None where it calls the user's code. */
function rulesOf(model: Model): string | undefined {
  if (model.checks?.some(({ symbol }) => symbol)) return undefined;
  const { kind, min, max, above, below, steps, checks } = model;
  const common = `${kind} ${[min, max, above, below, checks?.length, steps]} `;
  switch (model.kind) {
    case "custom":
      return undefined;
    case "instance":
      return model.symbol ? undefined : common + model.of;
    case "literal":
      return common + valueLiteral(model.value);
    case "number":
      return common + model.integer;
    case "temporal":
      return common + model.form.name;
    case "string":
      return !model.patterns && !model.formats
        ? common
        : common + JSON.stringify([model.patterns?.map(String), model.formats]);
    case "tuple":
      return common + [model.items.length, model.tail?.length];
    case "object":
      return model.construction ? undefined : common + JSON.stringify([
        model.fields.map((field) => [
          field.key,
          field.alias,
          field.optional,
          field.isAlwaysSet,
          field.default === undefined || valueLiteral(field.default),
        ]),
        model.indexes?.map(({ pattern }) => pattern?.source),
        model.ignored,
      ]);
    default:
      return common;
  }
}

function wordsOf(model: Model): string {
  const fields = model.kind === "object" ? model.fields : [];
  return JSON.stringify([
    model.name,
    model.description,
    model.kind === "string" && model.template,
    fields.map(({ description, message }) => [description, message]),
  ]);
}
