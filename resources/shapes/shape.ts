// Generated builders only say yes or no. These descriptions serve everything
// else: the reasons for a no, the choice in a union, coercion, encoding and
// JSON Schema. So none of these adds code for each type.

/** The bit of a builder's `mode` that refuses unknown keys. */
export const STRICT = 1;

/** The bit that asks only whether the input fits, so that nothing need be built. */
export const DRY = 2;

/** Gives a fresh value, or `undefined` where the input does not fit. */
export type ShapeBuilder = (
  value: unknown,
  depth: number,
  mode: number,
) => unknown;

/** A shape, or a function that gives it, which lets types refer to each other. */
export type ShapeRef = Shape | (() => Shape);

/** The least and the most, of a value, its characters or its items. */
export interface ShapeBounds {
  /** The least that is allowed. */
  readonly min?: number | bigint;
  /** The most that is allowed. */
  readonly max?: number | bigint;
  /** What a number must be more than. */
  readonly above?: number | bigint;
  /** What a number must be less than. */
  readonly below?: number | bigint;
  /** What a number must be a multiple of. */
  readonly steps?: readonly (number | bigint)[];
}

/** A test of a built value. */
export interface ShapeCheck {
  /** The name of the user's function. The test of `@uniqueItems` has none. */
  readonly name?: string;
  /** Gives `false` or a message for a value that fails. */
  readonly test: (value: never) => unknown;
  /** The keys that lead from the value to the member that is blamed. */
  readonly path?: readonly string[];
}

/** A form of text, such as `email`. */
export interface ShapeFormat {
  /** Its name in JSON Schema. */
  readonly name: string;
  /** Whether a text has the form. */
  readonly test: (text: string) => boolean;
}

/** One of the types of `Temporal`. */
export interface ShapeTemporal {
  /** Such as `PlainDate`. */
  readonly name: string;
  /** What its ISO text looks like. */
  readonly pattern: RegExp;
  /** Gives the value for itself or for its text, and else `undefined`. */
  readonly read: (value: unknown) => unknown;
}

/** One named member of an object. */
export interface ShapeField {
  /** Its key in the input. */
  readonly key: string;
  /** Its name in the type, where that is another. The input may use it too. */
  readonly alias?: string;
  /** What its value must be. */
  readonly shape: ShapeRef;
  /** Whether it may be missing or `undefined`; `"exact"` allows only the first. */
  readonly optional?: true | "exact";
  /** The input that stands in where it is missing. */
  readonly default?: unknown;
  /** Whether a class has it even where the input does not, or does not keep it at all. */
  readonly kept?: "always" | "never";
  /** The user's words for any issue of its value. */
  readonly message?: string;
  /** Its doc comment. */
  readonly description?: string;
}

/** An index signature. */
export interface ShapeIndex {
  /** The keys that it covers. Default: all. */
  readonly pattern?: RegExp;
  /** What their values must be. */
  readonly shape: ShapeRef;
}

/** How generated code describes a type. Apps have no use for it. */
export type Shape =
  & {
    /** The name of the type. */
    readonly name?: string;
    /** Its doc comment. */
    readonly description?: string;
    /** Gives a fresh value, or `undefined` where the input does not fit. */
    build?(value: unknown, depth: number, mode?: number): unknown;
    /** The code for its kind, unless that is a common one. */
    readonly rules?: unknown;
    /** The code for its constraints and checks, if it has any. */
    readonly limits?: unknown;
    /** What a built value must pass. */
    readonly checks?: readonly ShapeCheck[];
    /** Builds the value for the checks. */
    readonly buildUnchecked?: ShapeBuilder;
  }
  & ShapeBounds
  & (
    | {
      readonly kind:
        | "unknown"
        | "nonNull"
        | "nonPrimitive"
        | "boolean"
        | "bigint"
        | "date"
        | "url"
        | "bytes";
    }
    | {
      readonly kind: "literal";
      readonly value: string | number | boolean | null | undefined;
    }
    | {
      readonly kind: "string";
      readonly patterns?: readonly RegExp[];
      /** The type that the first pattern stands for. */
      readonly template?: string;
      readonly formats?: readonly ShapeFormat[];
    }
    | { readonly kind: "temporal"; readonly form: ShapeTemporal }
    | {
      /** A value that is passed on as it is. */
      readonly kind: "instance";
      /** `function`, `symbol`, or the name of a class: a global one, unless `type` is given. */
      readonly of: string;
      readonly type?: object;
    }
    | { readonly kind: "number"; readonly integer?: boolean }
    | { readonly kind: "array" | "set"; readonly item: ShapeRef }
    | {
      readonly kind: "tuple";
      readonly items: readonly ShapeRef[];
      readonly rest?: ShapeRef;
      /** The items after the rest. */
      readonly tail?: readonly ShapeRef[];
    }
    | {
      readonly kind: "map";
      readonly key: ShapeRef;
      readonly item: ShapeRef;
      readonly hasTextKeys?: boolean;
    }
    | {
      readonly kind: "object";
      readonly type?: object;
      readonly fields: readonly ShapeField[];
      readonly indexes?: readonly ShapeIndex[];
      /** Members that are not read, yet are no unknown keys. */
      readonly ignored?: readonly string[];
      /** The values of those that are literals. */
      readonly constants?: Readonly<Record<string, unknown>>;
      /** Whether an instance of `type` is passed on, since its fields would not build another. */
      readonly keepsInstances?: boolean;
    }
    | {
      readonly kind: "union";
      readonly members: readonly ShapeRef[];
      /** Given where members overlap. */
      readonly judge?: () => unknown;
      readonly discriminant?: string;
      /** For each member, the values of the discriminant that select it. */
      readonly tags?: readonly (readonly unknown[])[];
    }
    | {
      readonly kind: "custom";
      readonly type?: object;
      /** The class's own `create` or `createMany`, or a converter. */
      readonly create: (value: unknown) => unknown;
      /** The way back, where the user has written one. */
      readonly encode?: (value: never) => unknown;
      /** What `construct` builds. */
      readonly base?: ShapeRef;
    }
  );

/** The shapes of one kind. */
export type ShapeOf<Kind extends Shape["kind"]> = Shape & { kind: Kind };

let described: WeakMap<() => Shape, Shape> | undefined;

/** The shape behind a reference: the same object each time. */
export function resolve(ref: ShapeRef): Shape {
  if (typeof ref !== "function") return ref;
  let shape = (described ??= new WeakMap()).get(ref);
  if (!shape) described.set(ref, shape = ref());
  return shape;
}

/** Whether the input must have a field. */
export function isRequired(field: ShapeField): boolean {
  return !field.optional && field.default === undefined;
}

/** The object behind a shape, also behind a class's own `create`. */
export function objectOf(shape: Shape): ShapeOf<"object"> | undefined {
  if (shape.kind === "custom") {
    return shape.base && objectOf(resolve(shape.base));
  }
  return shape.kind === "object" ? shape : undefined;
}

/** A function that works out its result once for each shape. */
export function perShape<S extends Shape, T>(
  find: (shape: S) => T,
): (shape: S) => T {
  const found = new WeakMap<S, T>();
  return (shape) => {
    let result = found.get(shape);
    if (result === undefined) found.set(shape, result = find(shape));
    return result;
  };
}

/** The members of a union; any other shape is its own only member. */
export const membersOf: (shape: Shape) => readonly Shape[] =
  /* @__PURE__ */ perShape((shape: Shape) =>
    shape.kind === "union" ? shape.members.map(resolve) : [shape]
  );

/** The values of a shape that has nothing but literals. */
export function literalsOf(shape: Shape): unknown[] | undefined {
  const members = membersOf(shape);
  return members.every((member) => member.kind === "literal")
    ? members.map(({ value }) => value)
    : undefined;
}

export function isListShape(
  shape: Shape,
): shape is ShapeOf<"array" | "set" | "tuple"> {
  return shape.kind === "array" || shape.kind === "set" ||
    shape.kind === "tuple";
}

/** What the item at an index must be, in a list of some length. */
export function itemAt(
  shape: ShapeOf<"array" | "set" | "tuple">,
  index: number,
  length: number,
): ShapeRef | undefined {
  if (shape.kind !== "tuple") return shape.item;
  const { items, rest, tail = [] } = shape;
  return items[index] ??
    tail[index - Math.max(items.length, length - tail.length)] ?? rest;
}
