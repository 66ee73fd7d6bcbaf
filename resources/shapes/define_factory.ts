import { coerceInput } from "./coerce.ts";
import { encodeValue } from "./encode.ts";
import { type FactorySettings, makeFactory } from "./factory.ts";
import type { FullFactory } from "./factory_types.ts";
import { jsonSchemaOf } from "./json_schema.ts";
import type { ShapeRef } from "./shape.ts";

/**
 * Makes a factory with every mode from a builder that knows of none, as the
 * files that version 0.1 generated do.
 *
 * @example
 * ```ts
 * import { defineFactory, toDate } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * const Day = defineFactory<Date>("Day", toDate, { kind: "date" });
 * assertEquals(Day.create("1970-01-01"), new Date(0));
 * ```
 */
export function defineFactory<T, C = undefined>(
  name: string,
  build: (value: unknown, depth: number) => unknown,
  ref: ShapeRef,
  settings: FactorySettings = {},
): FullFactory<T, C> {
  return makeFactory(name, build, ref, {
    ...settings,
    coerce: coerceInput,
    encode: encodeValue,
    jsonSchema: jsonSchemaOf,
    isModeless: true,
  });
}
