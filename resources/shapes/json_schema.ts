// JSON Schema 2020-12 for the JSON that a shape accepts.

import {
  isRequired,
  membersOf,
  resolve,
  type Shape,
  type ShapeOf,
  type ShapeRef,
} from "./shape.ts";
import { datePattern, setOwnValue } from "./values.ts";

type Schema = Record<string, unknown>;

/** A fresh schema, with each named type below the root in `$defs`. */
export function jsonSchemaOf(root: Shape, isStrict: boolean): Schema {
  const names = new Map<Shape, string>();
  const taken = new Set<string>();
  const open = new Set<Shape>();

  function refer(ref: ShapeRef): Schema {
    const shape = resolve(ref);
    if (shape === root) return { $ref: "#" };
    if (shape.name === undefined && !open.has(shape)) return define(shape);
    if (!names.has(shape)) {
      const base = shape.name?.replace(/[^\w.-]+/g, "_") ?? "Recursive";
      let name = base;
      for (let count = 2; taken.has(name); count++) name = `${base}${count}`;
      taken.add(name);
      names.set(shape, name);
    }
    return { $ref: `#/$defs/${names.get(shape)}` };
  }

  function define(shape: Shape): Schema {
    open.add(shape);
    const keywords = keywordsOf(shape, refer, isStrict);
    open.delete(shape);
    return defined({ description: shape.description, ...keywords });
  }

  const schema = define(root);
  const $defs: Schema = {};
  for (const [shape, name] of names) setOwnValue($defs, name, define(shape));
  return defined({
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: root.name,
    ...schema,
    $defs: names.size > 0 ? $defs : undefined,
  });
}

function keywordsOf(
  shape: Shape,
  refer: (ref: ShapeRef) => Schema,
  isStrict: boolean,
): Schema {
  const { min, max } = shape;
  const array = (keywords: Schema) =>
    defined({ type: "array", ...keywords, minItems: min, maxItems: max });
  switch (shape.kind) {
    case "unknown":
    case "custom":
      return {};
    case "nonPrimitive":
      return { anyOf: [{ type: "object" }, { type: "array" }] };
    case "boolean":
      return { type: "boolean" };
    case "literal":
    case "union":
      return alternatives(shape, refer);
    case "number": {
      const type = shape.integer ? "integer" : "number";
      return { type, minimum: min, maximum: max };
    }
    case "string": {
      const all = (shape.patterns ?? []).map(({ source }) => ({
        pattern: source,
      }));
      const patterns = all.length > 1 ? { allOf: all } : all[0];
      return { type: "string", minLength: min, maxLength: max, ...patterns };
    }
    case "bigint":
      return min !== undefined && min === max
        ? { const: String(min) }
        : { type: "string", pattern: "^(?:0|-?[1-9]\\d*)$" };
    case "date":
      return {
        type: "string",
        pattern: datePattern("(?:\\d{4}|[+-]\\d{6})"),
        // The formats know the calendar, but no year past 9999.
        anyOf: [{ format: "date-time" }, { format: "date" }, {
          pattern: "^[+-]",
        }],
      };
    case "url":
      return { type: "string", format: "uri" };
    case "bytes":
      return {
        anyOf: [
          {
            type: "string",
            contentEncoding: "base64",
            pattern:
              "^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$",
          },
          array({ items: { type: "integer", minimum: 0, maximum: 255 } }),
        ],
      };
    case "array":
    case "set":
      return array({ items: refer(shape.item) });
    case "tuple": {
      const { items, rest, tail = [] } = shape;
      // The draft cannot place items after a rest.
      const others = rest && [rest, ...tail].map(refer);
      return array({
        prefixItems: items.length > 0 ? items.map(refer) : undefined,
        items: others ? tail.length > 0 ? { anyOf: others } : others[0] : false,
      });
    }
    case "map": {
      const prefixItems = [refer(shape.key), refer(shape.item)];
      const entries = array({
        items: { type: "array", prefixItems, minItems: 2, maxItems: 2 },
      });
      const object = shape.hasTextKeys && defined({
        type: "object",
        propertyNames: refer(shape.key),
        additionalProperties: refer(shape.item),
        minProperties: min,
        maxProperties: max,
      });
      return object ? { anyOf: [entries, object] } : entries;
    }
    case "object":
      return objectKeywords(shape, refer, isStrict);
  }
}

function alternatives(shape: Shape, refer: (ref: ShapeRef) => Schema): Schema {
  const values: unknown[] = [];
  const schemas: Schema[] = [];
  for (const [index, member] of membersOf(shape).entries()) {
    if (member.kind !== "literal") {
      schemas.push({ ...refer(member), ...tagKeywords(shape, member, index) });
    } else if (member.value !== undefined) values.push(member.value);
  }
  if (values.length > 1) schemas.push({ enum: values });
  else if (values[0] === null) schemas.push({ type: "null" });
  else if (values.length === 1) schemas.push({ const: values[0] });
  return schemas.length > 1 ? { anyOf: schemas } : schemas[0] ?? { not: {} };
}

/** A class's constant is no field of its own schema, yet it selects the class. */
function tagKeywords(union: Shape, member: Shape, index: number): Schema {
  if (union.kind !== "union" || member.kind !== "object") return {};
  const { discriminant: key, tags = [] } = union;
  if (key === undefined || member.fields.some((field) => field.key === key)) {
    return {};
  }
  return { type: "object", properties: { [key]: { const: tags[index]![0] } } };
}

function objectKeywords(
  { fields, indexes = [], ignored = [] }: ShapeOf<"object">,
  refer: (ref: ShapeRef) => Schema,
  isStrict: boolean,
): Schema {
  const other = indexes.find(({ pattern }) => !pattern);
  const patterns = indexes.flatMap(({ pattern, shape }) =>
    pattern ? [[pattern.source, refer(shape)]] : []
  );
  const properties = fields.map((field) => [
    field.key,
    defined({
      ...refer(field.shape),
      ...defined({ description: field.description }),
      default: structuredClone(field.default),
    }),
  ]);
  if (isStrict || other) properties.push(...ignored.map((key) => [key, {}]));
  const required = fields.filter(isRequired).map(({ key }) => key);
  const table = (entries: unknown[][]) =>
    entries.length > 0 ? Object.fromEntries(entries) : undefined;
  return {
    type: "object",
    properties: table(properties),
    required: required.length > 0 ? required : undefined,
    patternProperties: table(patterns),
    additionalProperties: other
      ? refer(other.shape)
      : isStrict
      ? false
      : undefined,
  };
}

function defined(schema: Schema): Schema {
  return Object.fromEntries(
    Object.entries(schema).filter(([, value]) => value !== undefined),
  );
}
