// The keywords of JSON Schema 2020-12 for each kind of shape.

import { rulesOf } from "./kinds/rules.ts";
import type { Schema } from "./schema_dialects.ts";
import {
  isRequired,
  membersOf,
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
  const { min, max } = shape;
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
    case "union":
      return alternatives(shape, writer);
    case "number":
      return {
        type: shape.integer ? "integer" : "number",
        minimum: min,
        maximum: max,
        exclusiveMinimum: shape.above,
        exclusiveMaximum: shape.below,
        ...allOf("number", shape.steps?.map((multipleOf) => ({ multipleOf }))),
      };
    case "string":
      return {
        type: "string",
        minLength: min,
        maxLength: max,
        ...allOf("string", [
          ...shape.formats?.map(({ name }) => ({ format: name })) ?? [],
          ...shape.patterns?.map(({ source }) => ({ pattern: source })) ?? [],
        ]),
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

/** The keywords side by side, unless one of them comes twice. */
function allOf(type: string, parts: Schema[] = []): Schema {
  const merged = Object.assign({}, ...parts);
  return Object.keys(merged).length === parts.length
    ? merged
    : { allOf: parts.map((part) => ({ type, ...part })) };
}

function alternatives(shape: Shape, writer: Writer): Schema {
  const values: unknown[] = [];
  const schemas: Schema[] = [];
  for (const [index, member] of membersOf(shape).entries()) {
    if (member.kind !== "literal") {
      schemas.push(
        writer.refer(member, tagKeywords(shape, member, index, writer)),
      );
    } else if (member.value !== undefined) values.push(member.value);
  }
  if (values.length > 1) schemas.push({ enum: values });
  else if (values[0] === null) schemas.push({ type: "null" });
  else if (values.length === 1) schemas.push({ const: values[0] });
  return schemas.length > 1
    ? { anyOf: schemas.map(writer.adapt) }
    : schemas[0] ?? { not: {} };
}

/** A class's constant is no field of its own schema, yet it selects the class. */
function tagKeywords(
  union: Shape,
  member: Shape,
  index: number,
  { adapt }: Writer,
): Schema {
  if (union.kind !== "union" || member.kind !== "object") return {};
  const { discriminant: key, tags = [] } = union;
  if (key === undefined || member.fields.some((field) => field.key === key)) {
    return {};
  }
  return {
    type: "object",
    properties: { [key]: adapt({ const: tags[index]![0] }) },
  };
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
