import { stringLiteral, valueLiteral } from "../../base/escape.ts";
import { block, indent } from "../../base/layout.ts";
import type { Model } from "../model.ts";
import type { Scope } from "./scope.ts";

/** A condition, written for both outcomes so that neither needs a `!(...)`. */
export interface Check {
  readonly passes: string;
  readonly fails: string;
}

const LINE_WIDTH = 76;
const OPPOSITES = {
  "===": "!==",
  "!==": "===",
  ">=": "<",
  "<=": ">",
  ">": "<=",
  "<": ">=",
};

export function compare(
  left: string,
  operator: keyof typeof OPPOSITES,
  right: string,
): Check {
  return {
    passes: `${left} ${operator} ${right}`,
    fails: `${left} ${OPPOSITES[operator]} ${right}`,
  };
}

export function holds(call: string): Check {
  return { passes: call, fails: `!${call}` };
}

/** The checks that keep an amount within a model's bounds. */
export function boundChecks({ min, max }: Model, amount: string): Check[] {
  if (min !== undefined && min === max) {
    return [compare(amount, "===", valueLiteral(min))];
  }
  return [
    ...min === undefined ? [] : [compare(amount, ">=", valueLiteral(min))],
    ...max === undefined ? [] : [compare(amount, "<=", valueLiteral(max))],
  ];
}

/** The checks of a number's or a bigint's constraints. */
export function rangeChecks(scope: Scope, model: Model, name: string): Check[] {
  const { above, below, steps = [] } = model;
  return [
    ...boundChecks(model, name),
    ...above === undefined ? [] : [compare(name, ">", valueLiteral(above))],
    ...below === undefined ? [] : [compare(name, "<", valueLiteral(below))],
    ...steps.map((step) =>
      holds(`${scope.use("isMultiple")}(${name}, ${valueLiteral(step)})`)
    ),
  ];
}

/** All that a variable must pass to be of a model that needs no conversion. */
export function checksOf(scope: Scope, model: Model, name: string): Check[] {
  const isOfType = compare(`typeof ${name}`, "===", `"${model.kind}"`);
  switch (model.kind) {
    case "literal":
      return [compare(name, "===", valueLiteral(model.value))];
    case "nonNull":
      return [compare(name, "!==", "undefined"), compare(name, "!==", "null")];
    case "instance": {
      if (!model.symbol) {
        return [
          holds(
            `${scope.use("isInstance")}(${name}, ${stringLiteral(model.of)})`,
          ),
        ];
      }
      const passes = `${name} instanceof ${scope.valueOf(model.symbol)}`;
      return [{ passes, fails: `!(${passes})` }];
    }
    case "nonPrimitive":
      return [compare(`Object(${name})`, "===", name)];
    case "boolean":
      return [isOfType];
    case "number":
      return [
        holds(
          `${scope.guard(model.integer ? "isInteger" : "isNumber")}(${name})`,
        ),
        ...rangeChecks(scope, model, name),
      ];
    case "string": {
      // Only emptiness is the same in UTF-16 units and in code points.
      const length = (model.min ?? 0) <= 1 && model.max === undefined
        ? `${name}.length`
        : `${scope.use("countCharacters")}(${name})`;
      return [
        isOfType,
        ...boundChecks(model, length),
        ...(model.formats ?? []).map((format) =>
          holds(`${scope.format(format)}.test(${name})`)
        ),
        ...(model.patterns ?? []).map((pattern) =>
          holds(`${scope.pattern(pattern)}.test(${name})`)
        ),
      ];
    }
    default:
      return [];
  }
}

/** An `if` with one statement or a block, whose terms each get a line where they must. */
export function when(
  terms: readonly string[],
  operator: "&&" | "||",
  body: string | readonly string[],
): string[] {
  const condition = terms.join(` ${operator} `);
  const line = `if (${condition}) ${body}`;
  if (typeof body === "string" && line.length <= LINE_WIDTH) return [line];
  const lines = typeof body === "string" ? [body] : body;
  if (condition.length + "if () {".length <= LINE_WIDTH) {
    return block(`if (${condition}) {`, lines, "}");
  }
  const broken = terms.map((term, index) =>
    index < terms.length - 1 ? `${term} ${operator}` : term
  );
  return ["if (", ...indent(broken), ...block(") {", lines, "}")];
}

export const REFUSE = "return undefined;";

/** Gives up unless every check passes. */
export function refuseUnless(checks: readonly Check[]): string[] {
  return checks.length === 0
    ? []
    : when(checks.map(({ fails }) => fails), "||", REFUSE);
}

/** Gives up unless all checks of one alternative pass. */
export function refuseUnlessAny(alternatives: readonly Check[][]): string[] {
  if (alternatives.some((checks) => checks.length === 0)) return [];
  if (alternatives.length === 1) return refuseUnless(alternatives[0]);
  const terms = alternatives.map((checks) => {
    const fails = checks.map(({ fails }) => fails).join(" || ");
    return checks.length > 1 ? `(${fails})` : fails;
  });
  return when(terms, "&&", REFUSE);
}
