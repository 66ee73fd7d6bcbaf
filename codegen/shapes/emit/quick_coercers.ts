// The short cut for `coerce`. A function gives `undefined` where it cannot tell.

import { isRequired } from "../../../resources/shapes/shape.ts";
import { propertyKey, stringLiteral } from "../../base/escape.ts";
import { block, list } from "../../base/layout.ts";
import {
  alternativesOf,
  type Container,
  containerOf,
  type Field,
  isNullish,
  isUndefined,
  type ListModel,
  type Model,
  type ObjectModel,
  partsOf,
} from "../model.ts";
import { REFUSE, when } from "./conditions.ts";
import { ifOnlyKeys } from "./keys.ts";
import { AS_FIELDS } from "./quick_tests.ts";
import type { Scope } from "./scope.ts";

/** Whether each part of a container has one way to read text. */
export function isQuicklyCoerced(model: Container): boolean {
  // A blank item is left out, which the builder must notice.
  return (model.kind === "object" ||
    !alternativesOf(model.item).some(isUndefined)) &&
    partsOf(model).every((part) => containerOf(part) ?? readerOf(part));
}

export function emitCoercer(scope: Scope, model: Container): string[] {
  return block(
    `function ${scope.coercer(model)}(input: unknown): unknown {`,
    model.kind === "object"
      ? objectLines(scope, model)
      : listLines(scope, model),
    "}",
  );
}

function listLines(scope: Scope, { item }: ListModel): string[] {
  const read = functionOf(scope, item);
  return [
    `if (Array.isArray(input)) return input.map(${read});`,
    `return typeof input === "string" ? [${read}(input)] : undefined;`,
  ];
}

function objectLines(scope: Scope, model: ObjectModel): string[] {
  const locals = new Set(["data", "input"]);
  // More of a container could be in keys such as `a.b`.
  const mayHide = model.fields.some(({ shape }) => containerOf(shape));
  return [
    AS_FIELDS,
    ...when(
      ["input === undefined", "input === null", "value.constructor !== Object"],
      "||",
      REFUSE,
    ),
    ...mayHide ? ifOnlyKeys(scope, model, "!", REFUSE) : [],
    ...list(
      "const data: Record<string, unknown> = {",
      model.fields.filter(isRequired).map((field) =>
        `${propertyKey(field.key)}: ${requiredValue(scope, field)}`
      ),
      "};",
    ),
    ...model.fields.filter((field) => !isRequired(field)).flatMap(
      ({ key, shape }) => {
        const name = scope.local(key, locals);
        const source = `value[${stringLiteral(key)}]`;
        return [
          `const ${name} = ${functionOf(scope, shape)}(${source});`,
          ...when(
            [`${name} !== undefined`],
            "&&",
            `data[${stringLiteral(key)}] = ${name};`,
          ),
          ...containerOf(shape)
            ? when(
              [`${name} === undefined`, `${source} !== undefined`],
              "&&",
              REFUSE,
            )
            : [],
        ];
      },
    ),
    "return data;",
  ];
}

/** A required member's value, with what a form means by saying nothing. */
function requiredValue(scope: Scope, { key, shape }: Field): string {
  const source = `value[${stringLiteral(key)}]`;
  const call = `${functionOf(scope, shape)}(${source})`;
  if (shape.kind === "array" || shape.kind === "set") {
    return `${source} === undefined ? [] : ${call}`;
  }
  if (containerOf(shape)) return call;
  if (readerOf(shape) === "booleanOrSame") {
    return `${source} === undefined ? false : ${call}`;
  }
  return alternativesOf(shape).some(isNullish) ? `${call} ?? null` : call;
}

function functionOf(scope: Scope, model: Model): string {
  const container = containerOf(model);
  return container ? scope.coercer(container) : scope.use(readerOf(model)!);
}

function readerOf(
  model: Model,
): "numberOrSame" | "booleanOrSame" | "textOrSame" | undefined {
  const members = alternativesOf(model).filter((member) => !isNullish(member));
  const kinds = new Set(
    members.map((member) =>
      member.kind === "literal" ? typeof member.value : member.kind
    ),
  );
  const [kind = ""] = kinds;
  if (kinds.size !== 1) return undefined;
  if (kind === "number") return "numberOrSame";
  if (members[0].kind === "boolean") return "booleanOrSame";
  return /^(?:string|date|url|bigint|temporal)$/.test(kind)
    ? "textOrSame"
    : undefined;
}
