// The short cut for `is`.

import { isRequired } from "../../../resources/shapes/shape.ts";
import { stringLiteral } from "../../base/escape.ts";
import { block } from "../../base/layout.ts";
import {
  alternativesOf,
  type Container,
  containerOf,
  isUndefined,
  type Model,
  partsOf,
} from "../model.ts";
import { boundChecks, checksOf, when } from "./conditions.ts";
import { isConvertedLeaf, isTested } from "./inlining.ts";
import type { Scope } from "./scope.ts";
import { callOf } from "./steps.ts";

const MAX_ALTERNATIVES = 8;

// Each function tests the constructor itself: a shared guard would see every layout, and be slow.
export const AS_FIELDS = "const value = input as Record<string, unknown>;";

/** Whether a container can be tested with none of the user's code and no choice in a union. */
export function isQuicklyTested(model: Container): boolean {
  const isLeaf = (member: Model) =>
    isTested(member) ||
    (isConvertedLeaf(member) && member.kind !== "temporal" && !member.checks);
  return !model.checks && model.kind !== "set" &&
    (model.kind !== "object" ||
      (!model.construction &&
        model.fields.every(({ optional }) => optional !== "exact"))) &&
    partsOf(model).every((part) =>
      !part.checks && alternativesOf(part).length > 0 &&
      (containerOf(part) || alternativesOf(part).every(isLeaf))
    );
}

export function emitTest(scope: Scope, model: Container): string[] {
  const start = `function ${scope.quickTest(model)}(input: unknown): boolean {`;
  if (model.kind !== "object") {
    const terms = termsOf(scope, model.item, "item", false);
    return block(start, [
      ...when(
        [
          "!Array.isArray(input)",
          ...boundChecks(model, "input.length").map(({ fails }) => fails),
        ],
        "||",
        "return false;",
      ),
      ...terms.length === 0
        ? []
        : block("for (let index = 0; index < input.length; index++) {", [
          "const item: unknown = input[index];",
          ...when(terms, "&&", "continue;"),
          "return false;",
        ], "}"),
      "return true;",
    ], "}");
  }
  // With `?.`, or with the terms as the result, V8 takes half as long again.
  const terms = [
    "input !== undefined && input !== null",
    "value.constructor === Object",
    ...model.fields.flatMap((field) =>
      termsOf(
        scope,
        field.shape,
        `value[${stringLiteral(field.key)}]`,
        !isRequired(field),
      )
    ),
  ];
  return block(start, [
    AS_FIELDS,
    ...when(terms, "&&", "return true;"),
    "return false;",
  ], "}");
}

/** The conditions that a part must all meet. */
function termsOf(
  scope: Scope,
  model: Model,
  item: string,
  isOptional: boolean,
): string[] {
  const members = alternativesOf(model);
  const dryRun = (part: Model) => [
    `${callOf(scope, part, item, `0, ${scope.guard("DRY")}`)} !== undefined`,
  ];
  const alternatives = members.length > MAX_ALTERNATIVES
    ? [dryRun(model)]
    : members.filter((member) => !isUndefined(member)).map((member) =>
      isTested(member)
        ? checksOf(scope, member, item).map(({ passes }) => passes)
        : containerOf(member)
        ? [`${scope.quickTest(member)}(${item})`]
        : dryRun(member)
    );
  if (isOptional || members.some(isUndefined)) {
    alternatives.unshift([`${item} === undefined`]);
  }
  if (alternatives.some((checks) => checks.length === 0)) return [];
  if (alternatives.length === 1) return alternatives[0];
  return [
    `(${alternatives.map((checks) => checks.join(" && ")).join(" || ")})`,
  ];
}
