// The slow path: a function for each type that gives its run-time `Shape`.

import { valueLiteral } from "../../escape.ts";
import { block, indent } from "../../layout.ts";
import { classOf, type Model } from "../model.ts";
import { hasFunctions } from "./inlining.ts";
import type { Scope } from "./scope.ts";

/** Code as it stands, an array, or an object whose absent members are left out. */
type Code = string | Code[] | { [key: string]: Code | undefined };

const LINE_WIDTH = 80;

/** The function that describes a model. */
export function emitDescriber(scope: Scope, model: Model): string[] {
  const code = { ...membersOf(scope, model), build: scope.builder(model) };
  return block(
    `function ${scope.describer(model)}(): ${scope.use("Shape")} {`,
    layOut(code, "return ", ";", LINE_WIDTH - 2),
    "}",
  );
}

function literal(value: unknown): string | undefined {
  return value === undefined ? undefined : valueLiteral(value);
}

function membersOf(
  scope: Scope,
  model: Model,
): Record<string, Code | undefined> {
  const { kind, name, description, min, max } = model;
  return {
    kind: literal(kind),
    name: literal(name),
    description: literal(description),
    type: classOf(model) && scope.className(model),
    min: literal(min),
    max: literal(max),
    ...detailsOf(scope, model),
  };
}

function detailsOf(
  scope: Scope,
  model: Model,
): Record<string, Code | undefined> {
  const refer = (part: Model): Code =>
    hasFunctions(part) ? scope.describer(part) : membersOf(scope, part);
  switch (model.kind) {
    case "literal":
      return { value: valueLiteral(model.value) };
    case "string":
      return {
        patterns: model.patterns?.map((each) => scope.pattern(each)),
        template: literal(model.template),
      };
    case "number":
      return { integer: literal(model.integer) };
    case "array":
    case "set":
      return { item: refer(model.item) };
    case "map":
      return {
        key: refer(model.key),
        item: refer(model.item),
        hasTextKeys: literal(model.hasTextKeys),
      };
    case "tuple":
      return {
        items: model.items.map(refer),
        rest: model.rest && refer(model.rest),
        tail: model.tail?.map(refer),
      };
    case "union":
      return {
        members: model.members.map(refer),
        discriminant: literal(model.discriminant),
        tags: model.tags?.map((tags) => tags.map(valueLiteral)),
      };
    case "custom":
      return {
        create: `(value) => ${scope.className(model)}.${model.method}(value)`,
        base: model.base && refer(model.base),
      };
    case "object":
      return {
        fields: model.fields.map((field) => ({
          key: literal(field.key),
          shape: refer(field.shape),
          optional: literal(field.optional),
          default: literal(field.default),
          description: literal(field.description),
        })),
        indexes: model.indexes?.map(({ pattern, shape }) => ({
          pattern: pattern && scope.pattern(pattern),
          shape: refer(shape),
        })),
        ignored: model.ignored?.map(valueLiteral),
      };
    default:
      return {};
  }
}

function layOut(
  code: Code,
  before: string,
  after: string,
  width: number,
): string[] {
  if (typeof code === "string") return [before + code + after];
  const isArray = Array.isArray(code);
  const items: string[] = [];
  let count = 0;
  for (const [key, item] of Object.entries(code)) {
    if (item === undefined) continue;
    count++;
    for (
      const line of layOut(item, isArray ? "" : `${key}: `, ",", width - 2)
    ) items.push(line);
  }
  if (items.length === count) {
    const joined = items.join(" ").slice(0, -1);
    const line = before + (isArray ? `[${joined}]` : `{ ${joined} }`) + after;
    if (line.length <= width) return [line];
  }
  return [
    before + (isArray ? "[" : "{"),
    ...indent(items),
    (isArray ? "]" : "}") + after,
  ];
}
