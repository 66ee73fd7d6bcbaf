// How the keys of a value line up with the fields of an object.

import {
  isRequired,
  literalsOf,
  perShape,
  resolve,
  type Shape,
  type ShapeField,
  type ShapeIndex,
  type ShapeOf,
} from "./shape.ts";
import { ownValue } from "./values.ts";

/** An object that is read by key. */
export type Struct = Readonly<Record<string, unknown>>;

/** A field, with what would be slow to work out at each value. */
export interface Slot {
  readonly field: ShapeField;
  readonly key: string;
  readonly alias: string | undefined;
  readonly shape: Shape;
  readonly kind: Shape["kind"];
  /** Whether the shape asks for no more than its kind. */
  readonly isBare: boolean;
  readonly isRequired: boolean;
  /** Whether every object has a property of its name. */
  readonly isInherited: boolean;
  /** The values that it allows, where all are literals. */
  readonly literals: readonly unknown[] | undefined;
}

export interface Layout {
  readonly slots: readonly Slot[];
  /** The declared keys. One that is not read has `null`. */
  readonly byKey: ReadonlyMap<string, Slot | null>;
  readonly needsDictionary: boolean;
}

export const layoutOf: (shape: ShapeOf<"object">) => Layout =
  /* @__PURE__ */ perShape((object: ShapeOf<"object">) => {
    const byKey = new Map<string, Slot | null>(
      object.ignored?.map((key) => [key, null]),
    );
    const slots = object.fields.map((field) => {
      const { key, alias } = field;
      const shape = resolve(field.shape);
      const literals = literalsOf(shape);
      if (!isRequired(field)) literals?.push(undefined);
      const slot = {
        field,
        key,
        alias,
        shape,
        kind: shape.kind,
        isBare: Object.keys(shape).length === 1,
        isRequired: isRequired(field),
        isInherited: key in Object.prototype,
        literals,
      };
      byKey.set(alias ?? key, slot).set(key, slot);
      return slot;
    });
    return { slots, byKey, needsDictionary: needsDictionary(object) };
  });

/** Whether no required key would keep an array or a `Map` from passing for this object. */
export function needsDictionary(shape: ShapeOf<"object">): boolean {
  return shape.indexes !== undefined ||
    !shape.fields.some((field) =>
      isRequired(field) && !(field.key in []) &&
      !/^(?:\d+|size)$/.test(field.key)
    );
}

export function indexFor(
  { indexes }: ShapeOf<"object">,
  key: string,
): ShapeIndex | undefined {
  return indexes?.find(({ pattern }) => pattern?.test(key) ?? true);
}

/** A quick yes for the most common fields. A no means nothing. */
export function fitsPlainly({ kind, isBare }: Slot, item: unknown): boolean {
  if (!isBare) return false;
  if (typeof item === "string") return kind === "string";
  return typeof item === "boolean"
    ? kind === "boolean"
    : kind === "number" && Number.isFinite(item);
}

/** A field's value, under either of its names. */
export function valueOf(value: Struct, slot: Slot): unknown {
  const item = slot.isInherited ? ownValue(value, slot.key) : value[slot.key];
  return item === undefined && slot.alias ? read(value, slot.alias) : item;
}

/** A key's value. What every object inherits is no data. */
export function read(value: Struct, key: string): unknown {
  return key in Object.prototype ? ownValue(value, key) : value[key];
}

export function hasKey(value: Struct, key: string): boolean {
  return key in Object.prototype ? Object.hasOwn(value, key) : key in value;
}
