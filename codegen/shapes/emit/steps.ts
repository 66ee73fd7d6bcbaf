// The statements that take one part of the input into a variable, or give up.

import {
  alternativesOf,
  classOf,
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
  isNullish,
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
}

/** Declares `name`, and leaves the built part in it. */
export function takePart(
  scope: Scope,
  { model, name, source, isOptional }: Part,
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
  const check = refuseUnless([compare(name, "!==", "undefined")]);
  if (kept.length === 0 && typeof source === "string") {
    return [
      `const ${name} = ${callOf(scope, built, source, "depth + 1")};`,
      ...check,
    ];
  }
  const build = [
    `${name} = ${callOf(scope, built, name, "depth + 1")};`,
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
  depth: string,
): string {
  return isConvertedLeaf(model) && !hasFunctions(model)
    ? `${scope.use(CONVERTERS[model.kind])}(${source})`
    : `${scope.builder(model)}(${source}, ${depth})`;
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
