// Generated builders only say yes or no. These descriptions serve everything
// else: the reasons for a no, the choice in a union, and JSON Schema.

/** A shape, or a function that gives it, which lets types refer to each other. */
export type ShapeRef = Shape | (() => Shape);

/** The least and the most, of a value, its characters or its items. */
export interface ShapeBounds {
  /** The least that is allowed. */
  readonly min?: number | bigint;
  /** The most that is allowed. */
  readonly max?: number | bigint;
}

/** One named member of an object. */
export interface ShapeField {
  /** Its key in the input. */
  readonly key: string;
  /** What its value must be. */
  readonly shape: ShapeRef;
  /** Whether it may be missing or `undefined`; `"exact"` allows only the first. */
  readonly optional?: true | "exact";
  /** The input that stands in where it is missing. */
  readonly default?: unknown;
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
    build?(value: unknown, depth: number): unknown;
  }
  & ShapeBounds
  & (
    | {
      readonly kind:
        | "unknown"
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
    }
    | {
      readonly kind: "union";
      readonly members: readonly ShapeRef[];
      readonly discriminant?: string;
      /** For each member, the values of the discriminant that select it. */
      readonly tags?: readonly (readonly unknown[])[];
    }
    | {
      readonly kind: "custom";
      readonly type?: object;
      /** The class's own `create` or `createMany`. */
      readonly create: (value: unknown) => unknown;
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

/** The fields of an object, also behind a class's own `create`. */
export function fieldsOf(shape: Shape): readonly ShapeField[] {
  if (shape.kind === "custom" && shape.base) {
    return fieldsOf(resolve(shape.base));
  }
  return shape.kind === "object" ? shape.fields : [];
}

/** The members of a union; any other shape is its own only member. */
export function membersOf(ref: ShapeRef): Shape[] {
  const shape = resolve(ref);
  return shape.kind === "union" ? shape.members.map(resolve) : [shape];
}
