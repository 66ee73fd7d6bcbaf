// The fast path: a function for each type that gives a fresh value or `undefined`.

import { block, list } from "../../base/layout.ts";
import type { ListModel, MapModel, Model, TupleModel } from "../model.ts";
import {
  boundChecks,
  checksOf,
  compare,
  holds,
  rangeChecks,
  refuseUnless,
  when,
} from "./conditions.ts";
import { isConvertedLeaf } from "./inlining.ts";
import { objectBody } from "./objects.ts";
import type { Scope } from "./scope.ts";
import { converterOf, takePart, typeOf } from "./steps.ts";
import { unionBody } from "./unions.ts";

const STRING_LITERAL = /"(?:[^"\\]|\\.)*"/g;

/** The function that builds a model, and the one that it calls before any checks. */
export function emitBuilder(scope: Scope, model: Model): string[] {
  const [name, type] = [scope.builder(model), typeOf(scope, model)];
  const body = bodyOf(scope, model);
  if (!model.checks) return builderOf(name, type, body);
  const unchecked = scope.uncheckedBuilder(model);
  const tests = model.checks.map((check) => scope.test(check));
  return [
    ...builderOf(name, type, [
      `const built = ${unchecked}(value, depth, mode & ${
        scope.guard("STRICT")
      });`,
      ...list(`return ${scope.use("checked")}(`, ["built", ...tests], ");"),
    ]),
    "",
    ...builderOf(unchecked, type, body),
  ];
}

function builderOf(
  name: string,
  type: string | undefined,
  body: string[],
): string[] {
  const parameters = [
    `${uses(body, /(?<![\w$.])value\b/) ? "" : "_"}value: unknown`,
    `${uses(body, /, depth\b/) ? "" : "_"}depth: number`,
    `${uses(body, /[ (]mode(?:\)| &)/) ? "" : "_"}mode: number`,
  ];
  const result = type ? `${type} | undefined` : "unknown";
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
        `return ${scope.use("buildDescribed")}(${
          scope.describer(model)
        }, value, depth, mode);`,
      ];
  }
  if (!isConvertedLeaf(model)) {
    return [...refuseUnless(checksOf(scope, model, "value")), "return value;"];
  }
  return [
    `const result = ${converterOf(scope, model)}(value);`,
    ...refuseUnless([
      compare("result", "!==", "undefined"),
      ...rangeChecks(
        scope,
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

/** Declares the result of a collection, which a dry run does without. */
function resultLine(scope: Scope, made: string): string {
  return `const result = mode & ${scope.guard("DRY")} ? undefined : ${made};`;
}

const RETURN_RESULT = "return result ?? value;";

function listBody(scope: Scope, model: ListModel): string[] {
  if (model.kind === "set") {
    return [
      "const items = value instanceof Set ? [...value] : value;",
      ...listGuard(scope, model, "items"),
      resultLine(scope, "new Set<unknown>()"),
      ...block("for (const entry of items) {", [
        ...takePart(scope, {
          model: model.item,
          name: "item",
          source: "entry",
        }),
        "result?.add(item);",
      ], "}"),
      RETURN_RESULT,
    ];
  }
  const item = typeOf(scope, model)?.slice(0, -"[]".length) ?? "unknown";
  return [
    ...listGuard(scope, model, "value"),
    "const length = value.length;",
    resultLine(scope, `new Array<${item}>(length)`),
    ...itemLoop(scope, model.item, 0, "length"),
    item === "unknown" ? RETURN_RESULT : `return result ?? value as ${item}[];`,
  ];
}

function tupleBody(scope: Scope, model: TupleModel): string[] {
  const { items, rest, tail = [], min = 0 } = model;
  const locals = new Set<string>();
  const take = (item: Model, index: string) => {
    const name = scope.local("item", locals);
    return [
      ...takePart(scope, { model: item, name, source: `value[${index}]` }),
      `if (result) result[${index}] = ${name};`,
    ];
  };
  const restEnd = tail.length > 0 ? `length - ${tail.length}` : "length";
  return [
    ...listGuard(scope, model, "value"),
    "const length = value.length;",
    resultLine(scope, "new Array<unknown>(length)"),
    ...items.flatMap((item, index) =>
      index < min
        ? take(item, String(index))
        : when([`length > ${index}`], "&&", take(item, String(index)))
    ),
    ...rest ? itemLoop(scope, rest, items.length, restEnd) : [],
    ...tail.flatMap((item, index) =>
      take(item, `length - ${tail.length - index}`)
    ),
    RETURN_RESULT,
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
    "if (result) result[index] = item;",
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
    resultLine(scope, "new Map<unknown, unknown>()"),
    ...block("for (const entry of entries) {", [
      ...takePart(scope, { model: model.key, name: "key", source: "entry[0]" }),
      ...takePart(scope, {
        model: model.item,
        name: "item",
        source: "entry[1]",
      }),
      "result?.set(key, item);",
    ], "}"),
    RETURN_RESULT,
  ];
}
