export {
  defineDynamically,
  defineFactory,
  defineMapper,
  type FactorySettings,
} from "./factory.ts";
export type {
  ClassFactory,
  CreateOptions,
  CreateResult,
  DynamicFactory,
  Factory,
  FactoryMapper,
  PlainFactory,
  StandardProperties,
} from "./factory_types.ts";
export { buildShape } from "./session.ts";
export type {
  Shape,
  ShapeBounds,
  ShapeField,
  ShapeIndex,
  ShapeRef,
} from "./shape.ts";
export { ShapeError, type ShapeIssue } from "./shape_error.ts";
export {
  compilePattern,
  countCharacters,
  isDictionary,
  ownValue,
  setOwnValue,
  toBigInt,
  toBytes,
  toDate,
  toEntries,
  toUrl,
} from "./values.ts";
