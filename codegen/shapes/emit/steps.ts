// The statements that take one part of the input into a variable, or give up.

import {
  alternativesOf,
  classOf,
  isNullish,
  isUndefined,
  type Model,
  objectOf,
} from "../model.ts";
import {
  checksOf,
  compare,
  refuseUnless,
  refuseUnlessAny,
  when,
} from "./conditions.ts";
import {
  CONVERTERS,
  hasFunctions,
  isConvertedLeaf,
  isTested,
} from "./inlining.ts";
import type { Scope } from "./scope.ts";

const UNDEFINED: Model = { kind: "literal", value: undefined };

/** One part of the input. */
export interface Part {
  readonly model: Model;
  readonly name: string;
  /** The expression that reads it, or a function that writes its whole declaration. */
  readonly source: string | ((keyword: "const" | "let") => string);
  readonly isOptional?: boolean;
  /** Whether the user's code gets the value, which must then be built even for `is`. */
  readonly isUsed?: boolean;
}

/** Declares `name`, and leaves the built part in it. */
export function takePart(
  scope: Scope,
  { model, name, source, isOptional, isUsed }: Part,
): string[] {
  const declare = (keyword: "const" | "let") =>
    typeof source === "string"
      ? `${keyword} ${name} = ${source};`
      : source(keyword);
  const members = alternativesOf(model);
  // A builder cannot give `undefined`, so its caller lets that through.
  const absent = isOptional || members.some(isUndefined) ? [UNDEFINED] : [];
  const present = members.filter((member) => !isUndefined(member));
  const isInline = model.kind === "union" && !hasFunctions(model);

  if (isTested(model) || (isInline && members.every(isTested))) {
    const alternatives = [...absent, ...present].map((member) =>
      checksOf(scope, member, name)
    );
    return [declare("const"), ...refuseUnlessAny(alternatives)];
  }
  const kept = [...absent, ...isInline ? present.filter(isNullish) : []];
  const built = isInline
    ? present.find((member) => !isNullish(member))!
    : model;
  const rest = `depth + 1, ${
    isUsed ? `mode & ${scope.guard("STRICT")}` : "mode"
  }`;
  const check = refuseUnless([compare(name, "!==", "undefined")]);
  if (kept.length === 0 && typeof source === "string") {
    return [
      `const ${name} = ${callOf(scope, built, source, rest)};`,
      ...check,
    ];
  }
  const build = [
    `${name} = ${callOf(scope, built, name, rest)};`,
    ...check,
  ];
  const others = kept.map((member) => checksOf(scope, member, name)[0].fails);
  return [
    declare("let"),
    ...kept.length === 0 ? build : when(others, "&&", build),
  ];
}

/** The call that builds a model which is not merely tested. */
export function callOf(
  scope: Scope,
  model: Model,
  source: string,
  rest = "depth, mode",
): string {
  if (!isConvertedLeaf(model) || hasFunctions(model)) {
    return `${scope.builder(model)}(${source}, ${rest})`;
  }
  // Only making one of these tells whether it can be made.
  return model.kind === "temporal" || model.kind === "bigint"
    ? `${converterOf(scope, model)}(${source})`
    : `${scope.use(`${model.kind}Kind`)}.build(${source}, ${rest})`;
}

/** The function that converts a leaf. */
export function converterOf(scope: Scope, model: Model): string {
  return model.kind === "temporal"
    ? `${scope.temporal(model.form)}.read`
    : scope.use(CONVERTERS[model.kind as keyof typeof CONVERTERS]);
}

/** The type that generated code gives a built value, where that is not `unknown`. */
export function typeOf(scope: Scope, model: Model): string | undefined {
  if (model.kind === "array") {
    const item = model.item.kind === "array"
      ? undefined
      : typeOf(scope, model.item);
    return item && `${item}[]`;
  }
  if (["string", "number", "boolean"].includes(model.kind)) return model.kind;
  return model.kind === "object" && classOf(model) &&
      !objectOf(model)!.construction!.isGeneric
    ? scope.className(model)
    : undefined;
}
