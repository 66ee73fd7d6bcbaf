// Converts what the config holds, mostly text, to a declared type.

import type { ConfigNode } from "../project/config_node.ts";

export const SCALAR_TYPES = [
  "string",
  "number",
  "boolean",
  "bigint",
  "date",
] as const;

export type ScalarType = typeof SCALAR_TYPES[number];
export type Scalar = string | number | boolean | bigint | Date;

/** How to write each type, for hints. */
const SCALAR_FORMS: Record<ScalarType, string> = {
  string: "text, a number, true or false",
  number: 'a number such as 10 or 1.5e3; past 2^53 the type must be "bigint"',
  boolean: "true or false",
  bigint: "a whole number",
  date: "an ISO 8601 date such as 2024-01-31 or 2024-01-31T12:00:00Z",
};

const INTEGER = /^(?:[+-]?\d+|0x[\da-f]+)$/i;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const DATE =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/i;

/** The text of a string, number or boolean; a number's is as it was written. */
export function scalarText(node: ConfigNode): string | undefined {
  if (node.type === "string") return node.string();
  return node.type === "number" || node.type === "boolean"
    ? node.sourceText
    : undefined;
}

/** The value that the text spells, or `undefined` where it is none of this type. */
export function parseScalar(
  text: string,
  type: ScalarType,
): Scalar | undefined {
  const word = text.trim();
  switch (type) {
    case "string":
      return text;
    case "number":
      return parseNumber(word);
    case "boolean":
      return /^(?:true|false)$/i.test(word) ? /^t/i.test(word) : undefined;
    case "bigint":
      return INTEGER.test(word) ? BigInt(word) : undefined;
    case "date":
      return parseDate(word);
  }
}

/** Converts the text of a node, and reports one that does not convert. */
export function convert(
  node: ConfigNode,
  type: ScalarType,
  text: string | undefined = scalarText(node),
): Scalar | undefined {
  const value = text === undefined ? undefined : parseScalar(text, type);
  if (value === undefined) {
    const shown = text === undefined ? `this ${node.type}` : `"${text}"`;
    node.error({
      code: "value-not-convertible",
      message: `Cannot convert ${node.label}: ${shown} is not a ${type}`,
      hint: `Write ${SCALAR_FORMS[type]}.`,
    });
  }
  return value;
}

/** The value with its JSON type kept, and each `$(Name)` in its strings replaced. */
export function plainValue(node: ConfigNode): unknown {
  switch (node.type) {
    case "string":
      return node.string();
    case "number":
      return convert(node, "number");
    case "array":
      return node.items().map(plainValue);
    case "object":
      return Object.fromEntries(
        node.entries().map(([key, member]) => [key, plainValue(member)]),
      );
    default:
      return node.value;
  }
}

function parseNumber(word: string): number | undefined {
  const value = Number(word);
  if (!Number.isFinite(value)) return undefined;
  // An identifier or a count that lost its last digits would go unnoticed.
  if (INTEGER.test(word)) {
    return BigInt(word) === BigInt(value) ? value : undefined;
  }
  return DECIMAL.test(word) ? value : undefined;
}

function parseDate(word: string): Date | undefined {
  // Without an offset it is UTC, so that the machine's zone changes nothing.
  const [, day, time = "00:00", offset = "Z"] = DATE.exec(word) ?? [];
  const date = new Date(`${day}T${time}${offset.toUpperCase()}`);
  if (day === undefined || Number.isNaN(date.getTime())) return undefined;
  // `Date` would roll February 30 over into March.
  return new Date(day).toISOString().startsWith(day) ? date : undefined;
}
