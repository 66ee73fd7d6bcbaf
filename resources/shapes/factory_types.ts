import type { ShapeIssue } from "./shape_error.ts";

/** How a factory reads its input. */
export interface CreateOptions {
  /** Refuses unknown keys instead of dropping them. Default: `talaria.shapes.strict`. */
  readonly strict?: boolean | undefined;
}

/** A fresh value, or what is wrong with the input. */
export type CreateResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly value?: undefined; readonly issues: readonly ShapeIssue[] };

/** What Standard Schema and Standard JSON Schema, version 1, ask of a validator. */
export interface StandardProperties<T> {
  /** The version of the standard. */
  readonly version: 1;
  /** Always `"talaria"`. */
  readonly vendor: string;
  /** The same as `tryCreate`. */
  readonly validate: (value: unknown) => CreateResult<T>;
  /** Both give the factory's schema, for the target `draft-2020-12`. */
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
export interface Factory<T> {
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
  ) => CreateResult<T>;
  /** Whether `create` would succeed. */
  readonly is: (value: unknown, options?: CreateOptions) => boolean;
  /** JSON Schema 2020-12 for the JSON that `create` accepts. */
  readonly jsonSchema: (options?: CreateOptions) => Record<string, unknown>;
  /** Makes the factory a Standard Schema. */
  readonly "~standard": StandardProperties<T>;
}

/** The factory of a type that needs no conversion, so that input which fits is a `T` already. */
export interface PlainFactory<T> extends Factory<T> {
  /** Whether `create` would succeed, as a type guard. */
  readonly is: (value: unknown, options?: CreateOptions) => value is T;
}

/** The factory of the class `C`, whose instances are `T`. */
export interface ClassFactory<T, C = abstract new (...args: never[]) => T>
  extends Factory<T> {
  /** The class. */
  readonly type: C;
  /** As `create`, but past the class's own `static create`, which may call this. */
  readonly construct: (value: unknown, options?: CreateOptions) => T;
}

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
