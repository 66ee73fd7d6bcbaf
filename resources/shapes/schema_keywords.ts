// The keywords of JSON Schema 2020-12 for each kind of shape.

import { limitsOf, rulesOf } from "./kinds/rules.ts";
import type { Schema } from "./schema_dialects.ts";
import {
  isRequired,
  type Shape,
  type ShapeOf,
  type ShapeRef,
} from "./shape.ts";

/** What the keywords of one shape need from the schema as a whole. */
export interface Writer {
  readonly isStrict: boolean;
  readonly isOutput: boolean;
  /** The schema of a part, or a reference to it, with further keywords. */
  refer(ref: ShapeRef, others?: Schema): Schema;
  /** One level of a schema in the words of the target. */
  adapt(schema: Schema): Schema;
  /** The keywords of a list, with its constraints. */
  array(shape: Shape, keywords: Schema): Schema;
}

export function arrayKeywords(
  { min, max, checks }: Shape,
  keywords: Schema,
): Schema {
  return {
    type: "array",
    ...keywords,
    minItems: min,
    maxItems: max,
    uniqueItems: checks?.some(({ name }) => name === undefined) || undefined,
  };
}

export function keywordsOf(shape: Shape, writer: Writer): Schema {
  const { refer, adapt } = writer;
  switch (shape.kind) {
    case "unknown":
      return {};
    case "nonNull":
      return { not: adapt({ type: "null" }) };
    case "nonPrimitive":
      return { anyOf: [{ type: "object" }, { type: "array", items: {} }] };
    case "boolean":
      return { type: "boolean" };
    case "literal":
      return literalKeywords(shape.value);
    case "number":
    case "string":
      return {
        type: shape.kind === "number" && shape.integer ? "integer" : shape.kind,
        ...limitsOf(shape)?.keywords(shape),
      };
    case "array":
    case "set":
      return arrayKeywords(shape, { items: refer(shape.item) });
    case "tuple": {
      const { items, rest, tail = [] } = shape;
      // No draft can place items after a rest.
      const others = rest && [rest, ...tail].map((item) => refer(item));
      return arrayKeywords(shape, {
        prefixItems: items.length > 0
          ? items.map((item) => refer(item))
          : undefined,
        items: others ? tail.length > 0 ? { anyOf: others } : others[0] : false,
      });
    }
    case "object":
      return objectKeywords(shape, writer);
    default:
      return rulesOf(shape)!.keywords(shape, writer);
  }
}

export function literalKeywords(value: unknown): Schema {
  if (value === undefined) return { not: {} };
  return value === null ? { type: "null" } : { const: value };
}

function objectKeywords(
  { fields, indexes = [], ignored = [], type }: ShapeOf<"object">,
  { refer, isStrict, isOutput }: Writer,
): Schema {
  const other = indexes.find(({ pattern }) => !pattern);
  const patterns = indexes.flatMap(({ pattern, shape }) =>
    pattern ? [[pattern.source, refer(shape)]] : []
  );
  const keyOf = ({ key, alias }: typeof fields[number]) =>
    isOutput ? alias ?? key : key;
  const properties = fields.map((field) => [
    keyOf(field),
    refer(field.shape, {
      description: field.description,
      default: isOutput ? undefined : structuredClone(field.default),
    }),
  ]);
  // A class may add properties of its own to the result.
  const isClosed = isOutput ? !type : isStrict;
  if ((isClosed && !isOutput) || other) {
    properties.push(...ignored.map((key) => [key, {}]));
  }
  const required = fields.filter((field) =>
    isRequired(field) ||
    (isOutput && (field.default !== undefined || field.kept === "always"))
  ).map(keyOf);
  const table = (entries: unknown[][]) =>
    entries.length > 0 ? Object.fromEntries(entries) : undefined;
  return {
    type: "object",
    properties: table(properties),
    required: required.length > 0 ? required : undefined,
    patternProperties: table(patterns),
    additionalProperties: other
      ? refer(other.shape)
      : isClosed
      ? false
      : undefined,
  };
}
