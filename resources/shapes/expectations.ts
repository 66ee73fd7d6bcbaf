// What a shape expects of a value itself, apart from its members.

import { describeValue, issueOf, notAmong, show } from "./issues.ts";
import { limitsOf, rulesOf } from "./kinds/rules.ts";
import { layoutOf } from "./layout.ts";
import {
  literalsOf,
  membersOf,
  type Shape,
  type ShapeBounds,
} from "./shape.ts";
import type { CodedIssue, IssueCode } from "./shape_error.ts";
import { isDictionary } from "./values.ts";

const NOUNS: Partial<Record<Shape["kind"], string>> = {
  unknown: "present",
  nonNull: "present",
  nonPrimitive: "an object",
  boolean: "a boolean",
  string: "a string",
  array: "an array",
  tuple: "an array",
  set: "a Set or an array",
  object: "an object",
};

/** What a shape asks for, such as `a string or null`. */
export function expectationOf(shape: Shape): string {
  switch (shape.kind) {
    case "literal":
      return show(shape.value);
    case "number":
      return shape.integer ? "an integer" : "a number";
    default:
      return NOUNS[shape.kind] ?? rulesOf(shape)!.expectation(shape);
  }
}

/** The word for a shape in `params.types`. */
function typeOf(shape: Shape): string {
  switch (shape.kind) {
    case "literal":
      return shape.value === null ? "null" : typeof shape.value;
    case "instance":
      return shape.of;
    case "temporal":
      return shape.form.name;
    case "tuple":
      return "array";
    case "nonPrimitive":
      return "object";
    default:
      return shape.kind;
  }
}

/** The issue of a value of another kind than a shape takes. */
export function wrongKind(shape: Shape, value: unknown): CodedIssue {
  if (shape.kind !== "union" && shape.kind !== "literal") {
    return issueOf("type", expectationOf(shape), describeValue(value), {
      types: [typeOf(shape)],
    });
  }
  const members = membersOf(shape);
  const isNearMiss = shape.kind === "literal" ||
    members.some((member) =>
      member.kind === "literal" && typeof member.value === typeof value
    );
  const received = (isNearMiss ? show : describeValue)(value);
  const literals = literalsOf(shape);
  return literals
    ? notAmong(literals, received)
    : issueOf("type", expectationOf(shape), received, {
      types: [...new Set(members.map(typeOf))],
    });
}

/** The issue of a required member that is not there. */
export function missing(shape: Shape): CodedIssue {
  const literals = literalsOf(shape);
  return literals
    ? notAmong(literals, "nothing", "required")
    : issueOf("required", expectationOf(shape), "nothing");
}

/** Whether a value is of a kind that a shape is ever built from. */
export function isOfKind(shape: Shape, value: unknown): boolean {
  switch (shape.kind) {
    case "string":
      return typeof value === "string";
    case "number":
      return typeof value === "number";
    case "boolean":
      return typeof value === "boolean";
    case "object": {
      if (typeof value !== "object" || value === null) return false;
      const { needsDictionary, slots } = layoutOf(shape);
      if (needsDictionary) return isDictionary(value, 0);
      return !Array.isArray(value) ||
        slots.every(({ key, isRequired }) => !isRequired || key in value);
    }
    case "literal":
      return value === shape.value;
    case "unknown":
    case "union":
      return true;
    case "nonNull":
      return value !== undefined && value !== null;
    case "nonPrimitive":
      return Object(value) === value;
    case "array":
    case "tuple":
      return Array.isArray(value);
    case "set":
      return Array.isArray(value) || value instanceof Set;
    default:
      return rulesOf(shape)!.isOfKind(value, shape);
  }
}

/** Whether a value is an instance of the class that a shape stands for. */
export function isOwnInstance(shape: Shape, value: unknown): boolean {
  const { type } = shape as { type?: unknown };
  return typeof type === "function" && value instanceof type;
}

/** How a value misses a shape's kind, format or bounds, if it does. */
export function mismatchOf(
  shape: Shape,
  value: unknown,
): CodedIssue | undefined {
  if (!isOfKind(shape, value)) return wrongKind(shape, value);
  switch (shape.kind) {
    case "string":
      return limitsOf(shape)?.mismatch(value, shape);
    case "number":
      if ((shape.integer ? Number.isInteger : Number.isFinite)(value)) {
        return limitsOf(shape)?.mismatch(value, shape);
      }
      return Number.isFinite(value)
        ? issueOf("integer", "an integer", show(value))
        : issueOf("type", expectationOf(shape), show(value), {
          types: ["number"],
        });
    default:
      return rulesOf(shape)?.mismatch?.(value, shape);
  }
}

/** The issue of text that lacks the form of its shape. */
export function malformed(shape: Shape, received: string): CodedIssue {
  return issueOf("format", expectationOf(shape), received, {
    format: typeOf(shape),
  });
}

/** How a number, or a count of some `unit`, misses its bounds, if it does. */
export function outOfBounds(
  { min, max }: ShapeBounds,
  found: number | bigint,
  unit?: "character" | "item" | "byte",
): CodedIssue | undefined {
  const isLow = min !== undefined && found < min;
  if (!isLow && !(max !== undefined && found > max)) return undefined;
  const bound = isLow ? min : max!;
  const side = min === max ? "exactly" : isLow ? "at least" : "at most";
  const count = (amount: number | bigint) =>
    unit ? `${amount} ${unit}${amount === 1 ? "" : "s"}` : String(amount);
  const measure = !unit ? "imum" : unit === "character" ? "Length" : "Items";
  return pastBound(
    `${isLow ? "min" : "max"}${measure}`,
    bound,
    `${side} ${count(bound)}${unit ? " long" : ""}`,
    count(found),
  );
}

export function pastBound(
  code: IssueCode,
  bound: number | bigint,
  expected: string,
  found: unknown,
): CodedIssue {
  return issueOf(code, expected, String(found), {
    [code]: typeof bound === "bigint" ? String(bound) : bound,
  });
}
