// The checks of a builder prove more than the compiler can follow.

import { stringLiteral } from "../../base/escape.ts";
import {
  alternativesOf,
  type Field,
  isNullish,
  type ObjectModel,
  propertyOf,
} from "../model.ts";
import { hasFunctions } from "./inlining.ts";
import type { Scope } from "./scope.ts";
import { typeOf } from "./steps.ts";

/** What must follow a built value for its class to take it: nothing, or the plainest cast. */
export function castOf(
  scope: Scope,
  owner: ObjectModel,
  field: Field,
  use: "argument" | "assignment",
): string {
  if (owner.construction!.isGeneric) return " as never";
  const { shape, optional, isPlainlyTyped, property } = field;
  const built = isPlainlyTyped && typeOf(scope, shape);
  const isNarrowed = built || (isPlainlyTyped && !hasFunctions(shape) &&
    !alternativesOf(shape).some(isNullish));
  if (isNarrowed && !optional && field.default === undefined) return "";
  if (built) {
    return ` as ${built}${
      optional && use === "argument" ? " | undefined" : ""
    }`;
  }
  if (!property) return " as never";
  const type = scope.className(owner);
  // Under `exactOptionalPropertyTypes`, what may be read is more than may be assigned.
  const isExact = property === "optional" && use === "assignment";
  return ` as ${isExact ? `Required<${type}>` : type}[${
    stringLiteral(propertyOf(field))
  }]`;
}
