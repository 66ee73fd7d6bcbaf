import type { CodedIssue, ShapeIssue } from "./shape_error.ts";

/** How a factory reads its input. */
export interface CreateOptions {
  /** Refuses unknown keys instead of dropping them. Default: `talaria.shapes.strict`. */
  readonly strict?: boolean | undefined;
  /** Reads numbers, booleans, lists and nested keys from text, as a form or the environment has it. */
  readonly coerce?: boolean | undefined;
}

/** Which JSON Schema to give. */
export interface SchemaOptions extends CreateOptions {
  /** `draft-2020-12`, which is the default, `draft-07` or `openapi-3.0`. */
  readonly target?: string | undefined;
  /**
   * The `components.schemas` of an OpenAPI document. Named types are added to
   * it, once for all the calls that pass it, and are referred to there.
   */
  readonly components?: Record<string, unknown> | undefined;
}

/** A fresh value, or what is wrong with the input. */
export type CreateResult<T, Issue = ShapeIssue> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly value?: undefined; readonly issues: readonly Issue[] };

/** What Standard Schema and Standard JSON Schema, version 1, ask of a validator. */
export interface StandardProperties<T> {
  /** The version of the standard. */
  readonly version: 1;
  /** Always `"talaria"`. */
  readonly vendor: string;
  /** The same as `tryCreate`. */
  readonly validate: (value: unknown) => CreateResult<T>;
  /** The schemas of what `create` takes and gives, for `draft-2020-12`, `draft-07` or `openapi-3.0`. */
  readonly jsonSchema: Readonly<
    Record<
      "input" | "output",
      (options: { readonly target: string }) => Record<string, unknown>
    >
  >;
  /** For type inference alone. */
  readonly types?: { readonly input: unknown; readonly output: T } | undefined;
}

/** Validates data and builds a `T` from it. Its functions need no `this`. */
export interface Factory<T, Issue = ShapeIssue> {
  /** The name of the type. */
  readonly name: string;
  /** Gives a fresh value, or throws a `ShapeError`. */
  readonly create: (value: unknown, options?: CreateOptions) => T;
  /** Does the same for each item of an array. */
  readonly createMany: (value: unknown, options?: CreateOptions) => T[];
  /** Gives a fresh value or the issues. */
  readonly tryCreate: (
    value: unknown,
    options?: CreateOptions,
  ) => CreateResult<T, Issue>;
  /** Whether `create` would succeed. */
  readonly is: (value: unknown, options?: CreateOptions) => boolean;
  /** JSON Schema for the JSON that `create` accepts. */
  readonly jsonSchema: (options?: SchemaOptions) => Record<string, unknown>;
  /** Makes the factory a Standard Schema. */
  readonly "~standard": StandardProperties<T>;
}

/** What a generated factory offers besides the members of `Factory`. */
export interface Codec<T> {
  /** Gives plain JSON data that `create` reads back, or throws a `ShapeError`. */
  encode(value: T): unknown;
  /** The factory as a Standard Schema that validates with `coerce`. */
  readonly coercing: { readonly "~standard": StandardProperties<T> };
}

/** The factory of a type that needs no conversion, so that input which fits is a `T` already. */
export interface PlainFactory<T, Issue = ShapeIssue> extends Factory<T, Issue> {
  /** Whether `create` would succeed. It is a type guard unless it coerces. */
  readonly is: {
    (value: unknown, options: CreateOptions & { coerce: true }): boolean;
    (value: unknown, options?: CreateOptions): value is T;
  };
}

/** The factory of the class `C`, whose instances are `T`. */
export interface ClassFactory<
  T,
  C = abstract new (...args: never[]) => T,
  Issue = ShapeIssue,
> extends Factory<T, Issue> {
  /** The class. */
  readonly type: C;
  /** As `create`, but past the class's own `static create`, which may call this. */
  readonly construct: (value: unknown, options?: CreateOptions) => T;
}

/** A factory as the run time makes it, of which generated code declares a part. */
export type FullFactory<T, C> =
  & ClassFactory<T, C, CodedIssue>
  & PlainFactory<T, CodedIssue>
  & Codec<T>;

/** The generated `Dynamically`, which finds a factory by its class. */
export interface DynamicFactory {
  /** Gives an instance of the class, or throws a `ShapeError`. */
  readonly create: <T>(
    type: { readonly prototype: T; readonly name: string },
    value: unknown,
    options?: CreateOptions,
  ) => T;
  /** Does the same for each item of an array. */
  readonly createMany: <T>(
    type: { readonly prototype: T; readonly name: string },
    value: unknown,
    options?: CreateOptions,
  ) => T[];
}

/** The generated `mapper`, for a bus's duck typing. */
export interface FactoryMapper {
  /** Copies a message into the receiver's own class, or throws a `ShapeError`. */
  map<T extends object>(
    message: object,
    type: abstract new (...args: never[]) => T,
  ): T;
}
