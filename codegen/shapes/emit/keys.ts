// The test that a value has no key but those of its type.

import { stringLiteral } from "../../base/escape.ts";
import { block, indent } from "../../base/layout.ts";
import type { Model, ObjectModel } from "../model.ts";
import { when } from "./conditions.ts";
import type { Scope } from "./scope.ts";

const LINE_WIDTH = 76;

/** Up to here, a loop of its own that compares each key beats the shared search. */
const MAX_COMPARED_KEYS = 10;

/** Every key that an object declares, as string literals. */
export function declaredKeys({ fields, ignored = [] }: ObjectModel): string[] {
  return [
    ...fields.map(({ key }) => key),
    ...fields.flatMap(({ alias }) => alias ?? []),
    ...ignored,
  ].map(stringLiteral);
}

/** An `if` whose condition ends in the test of `value`. */
export function ifOnlyKeys(
  scope: Scope,
  model: ObjectModel,
  before: string,
  action: string,
): string[] {
  const keys = declaredKeys(model);
  if (keys.length <= MAX_COMPARED_KEYS) {
    return when([`${before}${scope.keyTest(model)}(value)`], "&&", action);
  }
  return [
    `if (${before}${scope.use("hasOnly")}(value, [`,
    ...indent(filled(keys.map((key) => `${key},`))),
    `])) ${action}`,
  ];
}

/** The function for that test and a blank line, where an object has one of its own. */
export function emitKeyTest(scope: Scope, model: Model): string[] {
  if (model.kind !== "object" || model.indexes) return [];
  const keys = declaredKeys(model);
  if (keys.length > MAX_COMPARED_KEYS) return [];
  const rows = filled([
    ...keys.map((key) => `key !== ${key} &&`),
    "Object.hasOwn(value, key)",
  ]);
  return [
    ...block(`function ${scope.keyTest(model)}(value: object): boolean {`, [
      ...block(
        "for (const key in value) {",
        rows.length === 1
          ? when(rows, "&&", "return false;")
          : ["if (", ...indent(rows), ") return false;"],
        "}",
      ),
      "return true;",
    ], "}"),
    "",
  ];
}

/** The words, as many to a line as fit. */
function filled(words: readonly string[]): string[] {
  const rows: string[] = [];
  for (const word of words) {
    const row = rows.at(-1);
    if (row && row.length + word.length < LINE_WIDTH - 4) {
      rows[rows.length - 1] = `${row} ${word}`;
    } else rows.push(word);
  }
  return rows;
}
