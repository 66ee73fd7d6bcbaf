// What a shape expects of a value itself, apart from its members, and the words for it.

import {
  isRequired,
  membersOf,
  type Shape,
  type ShapeBounds,
  type ShapeOf,
} from "./shape.ts";
import { quote, ShapeError, type ShapeIssue } from "./shape_error.ts";
import {
  builtInName,
  countCharacters,
  isDictionary,
  MAX_DEPTH,
  toBigInt,
  toBytes,
  toDate,
  toUrl,
} from "./values.ts";

/** What was expected, and what came. */
export type Mismatch = readonly [expected: string, received: string];

const SHOWN_ALTERNATIVES = 24;

const NOUNS = {
  unknown: "present",
  nonPrimitive: "an object",
  boolean: "a boolean",
  string: "a string",
  bigint: "a bigint or its digits",
  date: "a date in ISO 8601",
  url: "an absolute URL",
  bytes: "bytes or base64",
  array: "an array",
  tuple: "an array",
  set: "a Set or an array",
  map: "a Map or its entries",
  object: "an object",
};

/** What a shape asks for, such as `a string or null`. */
export function expectationOf(shape: Shape): string {
  if (shape.kind === "union") return anyOf(membersOf(shape).map(expectationOf));
  if (shape.kind === "literal") return show(shape.value);
  if (shape.kind === "custom") return `a valid ${shape.name}`;
  if (shape.kind === "number") return shape.integer ? "an integer" : "a number";
  return NOUNS[shape.kind];
}

/** Alternatives as one phrase. */
export function anyOf(alternatives: readonly string[]): string {
  const texts = [...new Set(alternatives)];
  const more = texts.splice(SHOWN_ALTERNATIVES).length;
  const last = more > 0 ? `one of ${more} more` : texts.pop() ?? "absent";
  return texts.length === 0 ? last : `${texts.join(", ")} or ${last}`;
}

/** The kind of a value, which gives none of its content away. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "an array";
  if (typeof value !== "object") return `a ${typeof value}`;
  const name = builtInName(value) ?? "object";
  return `${/^[AIo]/.test(name) ? "an" : "a"} ${name}`;
}

/** A primitive as it is written, or else the kind of the value. */
export function show(value: unknown): string {
  if (typeof value === "string") return quote(value);
  return /^(?:number|boolean|bigint)$/.test(typeof value)
    ? String(value)
    : describeValue(value);
}

/** Whether a value is of a kind that a shape is ever built from. */
export function isOfKind(shape: Shape, value: unknown): boolean {
  const isText = typeof value === "string";
  switch (shape.kind) {
    case "unknown":
    case "custom":
    case "union":
      return true;
    case "nonPrimitive":
      return Object(value) === value;
    case "literal":
      return value === shape.value;
    case "string":
      return isText;
    case "number":
      return typeof value === "number";
    case "boolean":
      return typeof value === "boolean";
    case "bigint":
      return isText || typeof value === "bigint";
    case "date":
      return isText || value instanceof Date;
    case "url":
      return isText || value instanceof URL;
    case "bytes":
      return isText || value instanceof Uint8Array || Array.isArray(value);
    case "array":
    case "tuple":
      return Array.isArray(value);
    case "set":
      return Array.isArray(value) || value instanceof Set;
    case "map":
      return Array.isArray(value) || value instanceof Map ||
        (shape.hasTextKeys === true && isDictionary(value, 0));
    case "object":
      if (needsDictionary(shape)) return isDictionary(value, 0);
      return Array.isArray(value)
        ? shape.fields.every((field) =>
          !isRequired(field) || field.key in value
        )
        : typeof value === "object" && value !== null;
  }
}

/** Whether no required key would keep an array or a `Map` from passing for this object. */
export function needsDictionary(shape: ShapeOf<"object">): boolean {
  return shape.indexes !== undefined ||
    !shape.fields.some((field) =>
      isRequired(field) && !(field.key in []) &&
      !/^(?:\d+|size)$/.test(field.key)
    );
}

/** How a value misses a shape's kind, format or bounds, if it does. */
export function mismatchOf(shape: Shape, value: unknown): Mismatch | undefined {
  const wrong = (received: string) => [expectationOf(shape), received] as const;
  if (!isOfKind(shape, value)) {
    return wrong((shape.kind === "literal" ? show : describeValue)(value));
  }
  switch (shape.kind) {
    case "string":
      return textMismatch(shape, value as string);
    case "number":
      return (shape.integer ? Number.isInteger : Number.isFinite)(value)
        ? outOfBounds(shape, value as number)
        : wrong(show(value));
    case "bigint": {
      const number = toBigInt(value);
      return number === undefined
        ? wrong(show(value))
        : outOfBounds(shape, number);
    }
    case "date":
      return toDate(value)
        ? undefined
        : wrong(value instanceof Date ? "an invalid Date" : show(value));
    case "url":
      return toUrl(value) ? undefined : wrong("another string");
    case "bytes": {
      const bytes = toBytes(value);
      return bytes
        ? outOfBounds(shape, bytes.length, "byte")
        : wrong(Array.isArray(value) ? "another array" : "another string");
    }
    default:
      return undefined;
  }
}

/** How a number, or a count of some `unit`, misses its bounds, if it does. */
export function outOfBounds(
  { min, max }: ShapeBounds,
  found: number | bigint,
  unit?: string,
): Mismatch | undefined {
  const isLow = min !== undefined && found < min;
  if (!isLow && !(max !== undefined && found > max)) return undefined;
  const side = min === max ? "exactly" : isLow ? "at least" : "at most";
  const count = (amount: number | bigint) =>
    unit ? `${amount} ${unit}${amount === 1 ? "" : "s"}` : String(amount);
  return [
    `${side} ${count(isLow ? min : max!)}${unit ? " long" : ""}`,
    count(found),
  ];
}

function textMismatch(
  shape: ShapeOf<"string">,
  text: string,
): Mismatch | undefined {
  const { patterns = [], template } = shape;
  // The length comes first, since it is what keeps a costly pattern in check.
  const length = outOfBounds(shape, countCharacters(text), "character");
  const missed = length ? -1 : patterns.findIndex((each) => !each.test(text));
  if (missed < 0) return length;
  const form = missed === 0 && template || `/${patterns[missed]!.source}/`;
  return [`a string that matches ${form}`, "another string"];
}

/** The issue for a mismatch. */
export function issueOf(
  [expected, received]: Mismatch,
  path: ShapeIssue["path"] = [],
): ShapeIssue {
  const message = `must be ${expected}, got ${received}`;
  return { path, message, expected, received };
}

/** The mismatch of input past the depth limit. */
export function tooDeep(): Mismatch {
  return [`at most ${MAX_DEPTH} levels deep`, "deeper nesting"];
}

/** The issues that an exception from a class's own code stands for. */
export function issuesOfThrow(
  { name }: Shape,
  value: unknown,
  cause: unknown,
): readonly ShapeIssue[] {
  if (cause instanceof ShapeError && cause.issues.length > 0) {
    return cause.issues;
  }
  const expected = `a valid ${name}`;
  const reason = cause instanceof Error ? cause.message : show(cause);
  const message = `must be ${expected}: ${reason}`;
  return [{
    path: [],
    message,
    expected,
    received: describeValue(value),
    cause,
  }];
}
