// Schemas are written in 2020-12. A dialect rewrites one level of one.

export type Schema = Record<string, unknown>;

export interface Dialect {
  readonly uri?: string;
  /** The keyword under which named types stand. */
  readonly definitions: string;
  readonly adapt: (schema: Schema) => Schema;
}

const DIALECTS: Readonly<Record<string, Dialect>> = {
  "draft-2020-12": {
    uri: "https://json-schema.org/draft/2020-12/schema",
    definitions: "$defs",
    adapt: (schema) => schema,
  },
  "draft-07": {
    uri: "http://json-schema.org/draft-07/schema#",
    definitions: "definitions",
    adapt: ({ prefixItems, ...schema }) =>
      withLoneReference(
        prefixItems
          ? { ...schema, items: prefixItems, additionalItems: schema["items"] }
          : schema,
      ),
  },
  "openapi-3.0": { definitions: "definitions", adapt: forOpenApi },
};

export function dialectOf(target = "draft-2020-12"): Dialect {
  if (Object.hasOwn(DIALECTS, target)) return DIALECTS[target]!;
  throw new TypeError(
    `Cannot give a JSON Schema for ${target}: the targets are ${
      Object.keys(DIALECTS).join(", ")
    }`,
  );
}

/** The schema without the keywords that are `undefined`. */
export function defined(schema: Schema): Schema {
  return Object.fromEntries(
    Object.entries(schema).filter(([, value]) => value !== undefined),
  );
}

/** Before 2019, the keywords beside a `$ref` count for nothing. */
function withLoneReference(schema: Schema): Schema {
  const { $ref, ...others } = defined(schema);
  return $ref && Object.keys(others).length > 0
    ? { allOf: [{ $ref }], ...others }
    : schema;
}

/** What OpenAPI 3.0 cannot say is left out, so that its schema allows more. */
function forOpenApi(given: Schema): Schema {
  const {
    prefixItems,
    patternProperties,
    propertyNames: _,
    contentEncoding,
    const: only,
    ...schema
  } = given;
  if (only !== undefined) schema["enum"] = [only];
  if (schema["type"] === "null") schema["enum"] = [null];
  const values = schema["enum"] as unknown[] | undefined;
  // `nullable` counts only beside a `type`.
  if (values?.includes(null)) {
    const [type = "string", other] = new Set(
      values.flatMap((each) => each === null ? [] : typeof each),
    );
    if (!other) Object.assign(schema, { type, nullable: true });
  }
  const branches = schema["anyOf"] as Schema[] | undefined;
  const [one, other, more] = branches ?? [];
  if (one?.["type"] && !more && JSON.stringify(other?.["enum"]) === "[null]") {
    return { ...one, ...schema, anyOf: undefined, nullable: true };
  }
  if (contentEncoding) schema["format"] = "byte";
  if (prefixItems || schema["items"] === false) {
    const items = [prefixItems ?? [], schema["items"] || []].flat();
    schema["items"] = items.length > 0 ? { anyOf: items } : {};
  }
  if (patternProperties) schema["additionalProperties"] = undefined;
  for (const [key, sign] of [["minimum", 1], ["maximum", -1]] as const) {
    const exclusive = `exclusiveM${key.slice(1)}`;
    const [bound, other] = [schema[exclusive], schema[key]] as number[];
    if (typeof bound !== "number") continue;
    const isTighter = other === undefined || (bound - other) * sign >= 0;
    Object.assign(schema, {
      [key]: isTighter ? bound : other,
      [exclusive]: isTighter || undefined,
    });
  }
  return withLoneReference(schema);
}
