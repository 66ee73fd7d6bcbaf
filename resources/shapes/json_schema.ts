// JSON Schema for the JSON that a shape accepts, or for the value that it gives.

import type { SchemaOptions } from "./factory_types.ts";
import { defined, dialectOf, type Schema } from "./schema_dialects.ts";
import {
  isRequired,
  membersOf,
  resolve,
  type Shape,
  type ShapeOf,
  type ShapeRef,
} from "./shape.ts";
import { datePattern, setOwnValue } from "./values.ts";

/** What the keywords of one shape need from the schema as a whole. */
interface Writer {
  readonly isStrict: boolean;
  readonly isOutput: boolean;
  /** The schema of a part, or a reference to it, with further keywords. */
  refer(ref: ShapeRef, others?: Schema): Schema;
  /** One level of a schema in the words of the target. */
  adapt(schema: Schema): Schema;
}

/** A larger type without a name is written out once, or repeats within repeats would multiply. */
const MAX_REPEATED_PARTS = 32;

/** The names that types have in each set of components, for strict schemas and for others. */
let shared: WeakMap<object, Map<Shape, string>[]> | undefined;

/**
 * Gives a fresh schema, with each named type below the root as a definition.
 *
 * @example
 * ```ts
 * import { jsonSchemaOf } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * const schema = jsonSchemaOf({ kind: "boolean" }, { target: "openapi-3.0" }, "input");
 * assertEquals(schema, { type: "boolean" });
 * ```
 */
export function jsonSchemaOf(
  root: Shape,
  { strict: isStrict = false, target, components }: SchemaOptions,
  side: "input" | "output",
): Record<string, unknown> {
  const dialect = dialectOf(target);
  const definitions = components ?? {};
  const names = namesIn(definitions)[Number(isStrict)]!;
  const home = components ? "components/schemas" : dialect.definitions;
  const [open, pending] = [new Set<Shape>(), new Map<Shape, string>()];
  const sizes = new Map<Shape, number>();
  let written = 0;
  const adapt = (schema: Schema) => defined(dialect.adapt(schema));
  const writer: Writer = {
    isStrict,
    isOutput: side === "output",
    adapt,
    refer: (ref, others = {}) =>
      adapt({ ...place(resolve(ref)), ...defined(others) }),
  };

  function place(shape: Shape): Schema {
    if (shape === root && !components) return { $ref: "#" };
    const isShared = (sizes.get(shape) ?? 0) > MAX_REPEATED_PARTS;
    if (shape.name === undefined && !open.has(shape) && !isShared) {
      return define(shape);
    }
    if (!names.has(shape)) {
      const base = shape.name?.replace(/[^\w.-]+/g, "_") ??
        (isShared ? "Shared" : "Recursive");
      let name = base;
      for (let count = 2; Object.hasOwn(definitions, name); count++) {
        name = `${base}${count}`;
      }
      setOwnValue(definitions, name, {});
      names.set(shape, name);
      pending.set(shape, name);
    }
    return { $ref: `#/${home}/${names.get(shape)}` };
  }

  function define(shape: Shape): Schema {
    if (writer.isOutput) assertJson(root, shape);
    const start = written++;
    open.add(shape);
    const keywords = keywordsOf(shape, writer);
    open.delete(shape);
    if (!sizes.has(shape)) sizes.set(shape, written - start);
    return defined({ description: shape.description, ...keywords });
  }

  const schema = components
    ? writer.refer(root)
    : adapt({ title: root.name, ...define(root) });
  for (const [shape, name] of pending) {
    setOwnValue(definitions, name, adapt(define(shape)));
  }
  return components ? schema : defined({
    $schema: dialect.uri,
    ...schema,
    [dialect.definitions]: pending.size > 0 ? definitions : undefined,
  });
}

function namesIn(definitions: object): Map<Shape, string>[] {
  shared ??= new WeakMap();
  if (!shared.has(definitions)) shared.set(definitions, [new Map(), new Map()]);
  return shared.get(definitions)!;
}

/** Refuses a shape whose result no JSON Schema describes. */
function assertJson(root: Shape, shape: Shape): void {
  const hidden = shape.kind === "object" &&
    shape.fields.find(({ kept }) => kept === "never");
  const isOther = /^(?:bigint|date|url|bytes|set|map|temporal|instance|custom)$/
    .test(shape.kind);
  if (!hidden && !isOther) return;
  throw new TypeError(
    `Cannot give a JSON Schema for the output of ${root.name ?? "the type"}: ${
      hidden
        ? `${shape.name} does not keep its parameter ${hidden.key}`
        : `it holds a value that is no JSON (${shape.name ?? shape.kind})`
    }`,
  );
}

function keywordsOf(shape: Shape, writer: Writer): Schema {
  const { refer, adapt } = writer;
  const { min, max } = shape;
  const array = (keywords: Schema) => ({
    type: "array",
    ...keywords,
    minItems: min,
    maxItems: max,
    uniqueItems: shape.checks?.some(({ name }) => name === undefined) ||
      undefined,
  });
  switch (shape.kind) {
    case "unknown":
    case "custom":
      return {};
    case "nonNull":
      return { not: adapt({ type: "null" }) };
    case "instance":
      return /^(?:File|Blob)$/.test(shape.of) && !shape.type
        ? { type: "string", format: "binary" }
        : { not: {} };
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
    case "bigint":
      return min !== undefined && min === max
        ? { const: String(min) }
        : { type: "string", pattern: "^(?:0|-?[1-9]\\d*)$" };
    case "date":
      return {
        type: "string",
        pattern: datePattern(),
        // The formats know the calendar, but no year past 9999 and no time without seconds.
        anyOf: [{ format: "date-time" }, { format: "date" }, {
          pattern: "^[+-]|T\\d\\d:\\d\\d[Z+-]",
        }]
          .map((branch) => ({ type: "string", ...branch })),
      };
    case "temporal":
      return { type: "string", pattern: shape.form.pattern.source };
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
        ].map(adapt),
      };
    case "array":
    case "set":
      return array({ items: refer(shape.item) });
    case "tuple": {
      const { items, rest, tail = [] } = shape;
      // No draft can place items after a rest.
      const others = rest && [rest, ...tail].map((item) => refer(item));
      return array({
        prefixItems: items.length > 0
          ? items.map((item) => refer(item))
          : undefined,
        items: others ? tail.length > 0 ? { anyOf: others } : others[0] : false,
      });
    }
    case "map": {
      const prefixItems = [refer(shape.key), refer(shape.item)];
      const entries = array({
        items: adapt({ type: "array", prefixItems, minItems: 2, maxItems: 2 }),
      });
      const object = shape.hasTextKeys && {
        type: "object",
        propertyNames: refer(shape.key),
        additionalProperties: refer(shape.item),
        minProperties: min,
        maxProperties: max,
      };
      return object ? { anyOf: [entries, object].map(adapt) } : entries;
    }
    case "object":
      return objectKeywords(shape, writer);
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
