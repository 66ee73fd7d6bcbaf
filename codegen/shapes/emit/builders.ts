// The fast path: a function for each type that gives a fresh value or `undefined`.

import { block } from "../../base/layout.ts";
import type { ListModel, MapModel, Model, TupleModel } from "../model.ts";
import {
  boundChecks,
  checksOf,
  compare,
  holds,
  refuseUnless,
  when,
} from "./conditions.ts";
import { CONVERTERS, isConvertedLeaf } from "./inlining.ts";
import { objectBody } from "./objects.ts";
import type { Scope } from "./scope.ts";
import { takePart, typeOf } from "./steps.ts";
import { unionBody } from "./unions.ts";

const STRING_LITERAL = /"(?:[^"\\]|\\.)*"/g;

/** The function that builds a model. */
export function emitBuilder(scope: Scope, model: Model): string[] {
  const body = bodyOf(scope, model);
  const input = scope.guarded.has(model)
    ? "Record<string, unknown>"
    : "unknown";
  const parameters = [
    `${uses(body, /(?<![\w$.])value\b/) ? "" : "_"}value: ${input}`,
    `${uses(body, /, depth\b/) ? "" : "_"}depth: number`,
  ];
  const type = typeOf(scope, model);
  const [name, result] = [
    scope.builder(model),
    type ? `${type} | undefined` : "unknown",
  ];
  const line = `function ${name}(${parameters.join(", ")}): ${result} {`;
  return line.length <= 80 ? block(line, body, "}") : [
    `function ${name}(`,
    ...parameters.map((parameter) => `  ${parameter},`),
    ...block(`): ${result} {`, body, "}"),
  ];
}

function uses(body: readonly string[], variable: RegExp): boolean {
  // String literals may hold the same words.
  return body.some((line) =>
    variable.test(line) && variable.test(line.replace(STRING_LITERAL, ""))
  );
}

function bodyOf(scope: Scope, model: Model): string[] {
  switch (model.kind) {
    case "object":
      return objectBody(scope, model);
    case "union":
      return unionBody(scope, model);
    case "array":
    case "set":
      return listBody(scope, model);
    case "tuple":
      return tupleBody(scope, model);
    case "map":
      return mapBody(scope, model);
    case "custom":
      return [
        `return ${scope.use("buildShape")}(${
          scope.describer(model)
        }, value, depth);`,
      ];
  }
  if (!isConvertedLeaf(model)) {
    return [...refuseUnless(checksOf(scope, model, "value")), "return value;"];
  }
  return [
    `const result = ${scope.use(CONVERTERS[model.kind])}(value);`,
    ...refuseUnless([
      compare("result", "!==", "undefined"),
      ...boundChecks(
        model,
        model.kind === "bytes" ? "result.length" : "result",
      ),
    ]),
    "return result;",
  ];
}

function listGuard(scope: Scope, model: Model, name: string): string[] {
  return refuseUnless([
    holds(`${scope.guard("isList")}(${name}, depth)`),
    ...boundChecks(model, `${name}.length`),
  ]);
}

function listBody(scope: Scope, model: ListModel): string[] {
  if (model.kind === "set") {
    return [
      "const items = value instanceof Set ? [...value] : value;",
      ...listGuard(scope, model, "items"),
      "const result = new Set<unknown>();",
      ...block("for (const entry of items) {", [
        ...takePart(scope, {
          model: model.item,
          name: "item",
          source: "entry",
        }),
        "result.add(item);",
      ], "}"),
      "return result;",
    ];
  }
  const item = typeOf(scope, model)?.slice(0, -"[]".length) ?? "unknown";
  return [
    ...listGuard(scope, model, "value"),
    `const result = new Array<${item}>(value.length);`,
    ...itemLoop(scope, model.item, 0, "result.length"),
    "return result;",
  ];
}

function tupleBody(scope: Scope, model: TupleModel): string[] {
  const { items, rest, tail = [], min = 0 } = model;
  const locals = new Set<string>();
  const take = (item: Model, index: string) => {
    const name = scope.local("item", locals);
    return [
      ...takePart(scope, { model: item, name, source: `value[${index}]` }),
      `result[${index}] = ${name};`,
    ];
  };
  const restEnd = tail.length > 0
    ? `result.length - ${tail.length}`
    : "result.length";
  return [
    ...listGuard(scope, model, "value"),
    "const result = new Array<unknown>(value.length);",
    ...items.flatMap((item, index) =>
      index < min
        ? take(item, String(index))
        : when([`result.length > ${index}`], "&&", take(item, String(index)))
    ),
    ...rest ? itemLoop(scope, rest, items.length, restEnd) : [],
    ...tail.flatMap((item, index) =>
      take(item, `result.length - ${tail.length - index}`)
    ),
    "return result;",
  ];
}

function itemLoop(
  scope: Scope,
  model: Model,
  start: number,
  end: string,
): string[] {
  return block(`for (let index = ${start}; index < ${end}; index++) {`, [
    ...takePart(scope, { model, name: "item", source: "value[index]" }),
    "result[index] = item;",
  ], "}");
}

function mapBody(scope: Scope, model: MapModel): string[] {
  return [
    `const entries = ${scope.use("toEntries")}(value, depth${
      model.hasTextKeys ? ", true" : ""
    });`,
    ...refuseUnless([
      compare("entries", "!==", "undefined"),
      ...boundChecks(model, "entries.length"),
    ]),
    "const result = new Map<unknown, unknown>();",
    ...block("for (const entry of entries) {", [
      ...takePart(scope, { model: model.key, name: "key", source: "entry[0]" }),
      ...takePart(scope, {
        model: model.item,
        name: "item",
        source: "entry[1]",
      }),
      "result.set(key, item);",
    ], "}"),
    "return result;",
  ];
}
