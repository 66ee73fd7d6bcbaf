import { coerceInput } from "./coerce.ts";
import { encodeValue } from "./encode.ts";
import {
  type FactorySettings,
  makeFactory,
  MAKING,
  type Making,
} from "./factory.ts";
import type { FullFactory } from "./factory_types.ts";
import { type Judge, setDefaultJudge } from "./choice.ts";
import { judgeOverlaps } from "./judge.ts";
import { jsonSchemaOf } from "./json_schema.ts";
import type { ShapeRef } from "./shape.ts";

const ALL_MODES = {
  coerce: coerceInput,
  encode: encodeValue,
  jsonSchema: jsonSchemaOf,
};

/**
 * Gives a factory the modes that `talaria.shapes.omit` leaves out. Only the
 * bundles that call this then hold their code.
 *
 * @example
 * ```ts
 * import { makeFactory, toDate, withAllModes } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * const Day = makeFactory<Date>("Day", toDate, { kind: "date" }, {});
 * assertEquals(withAllModes(Day).jsonSchema().type, "string");
 * ```
 */
export function withAllModes<F extends object>(factory: F): F {
  const making = (factory as { [MAKING]?: Making })[MAKING];
  if (!making) return factory;
  const { name, build, ref, parts } = making;
  return makeFactory(name, build, ref, { ...parts, ...ALL_MODES }) as F;
}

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
  setDefaultJudge(judgeOverlaps() as Judge);
  return makeFactory(name, build, ref, {
    ...settings,
    ...ALL_MODES,
    isModeless: true,
  });
}
