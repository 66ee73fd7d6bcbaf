import type {
  ClassFactory,
  CreateOptions,
  CreateResult,
  DynamicFactory,
  Factory,
  FactoryMapper,
  PlainFactory,
} from "./factory_types.ts";
import { jsonSchemaOf } from "./json_schema.ts";
import { attempt, type Failure, isIdle } from "./session.ts";
import { resolve, type Shape, type ShapeRef } from "./shape.ts";
import { ShapeError } from "./shape_error.ts";
import { isList } from "./values.ts";

/** What generated code may say about a factory besides its shape. */
export interface FactorySettings {
  /** Whether unknown keys are refused by default. */
  readonly strict?: boolean;
  /** The shape for `createMany`, where the class has its own. */
  readonly many?: ShapeRef;
}

/**
 * Makes a factory. It touches no class before its first use, so that a model
 * and factories.ts can import each other.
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
  { strict = false, many }: FactorySettings = {},
): ClassFactory<T, C> & PlainFactory<T> {
  let shapes: { one: Shape; many: Shape; base: Shape | undefined } | undefined;

  function described() {
    if (shapes) return shapes;
    const shape = resolve(ref);
    const one = shape.build ? shape : { ...shape, build };
    return shapes = {
      one,
      many: resolve(many ?? { kind: "array", item: one, build: buildMany }),
      base: one.kind === "custom" ? one.base && resolve(one.base) : one,
    };
  }

  function buildMany(value: unknown, depth: number): unknown {
    if (!isList(value, depth)) return undefined;
    const result = new Array(value.length);
    for (let index = 0; index < result.length; index++) {
      const item = value[index];
      const built = result[index] = build(item, depth + 1);
      if (built === undefined && (item !== undefined || !is(item))) return;
    }
    return result;
  }

  function run(
    shape: Shape,
    value: unknown,
    options?: CreateOptions,
    failure?: Failure,
  ): CreateResult<T> {
    return attempt(
      shape,
      value,
      options?.strict,
      strict,
      failure,
    ) as CreateResult<T>;
  }

  function unwrap<R>({ value, issues }: CreateResult<R>, suffix = ""): R {
    if (issues) throw new ShapeError(`create ${name}${suffix}`, issues);
    return value;
  }

  function isPlainCall(options: CreateOptions | undefined): boolean {
    return !(options?.strict ?? strict) && isIdle();
  }

  // `create` and `tryCreate` each call the builder themselves: a shared step
  // would allocate a result on the path that has to be fast.
  function create(value: unknown, options?: CreateOptions): T {
    let failure: Failure | undefined;
    if (isPlainCall(options)) {
      try {
        const built = build(value, 0);
        if (built !== undefined) return built as T;
        failure = {};
      } catch (thrown) {
        failure = { thrown };
      }
    }
    return unwrap(run(described().one, value, options, failure));
  }

  function tryCreate(value: unknown, options?: CreateOptions): CreateResult<T> {
    let failure: Failure | undefined;
    if (isPlainCall(options)) {
      try {
        const built = build(value, 0);
        if (built !== undefined) return { value: built as T };
        failure = {};
      } catch (thrown) {
        failure = { thrown };
      }
    }
    return run(described().one, value, options, failure);
  }

  function is(value: unknown, options?: CreateOptions): value is T {
    let failure: Failure | undefined;
    if (isPlainCall(options) && value !== undefined) {
      try {
        return build(value, 0) !== undefined;
      } catch (thrown) {
        failure = { thrown };
      }
    }
    return !run(described().one, value, options, failure).issues;
  }

  function jsonSchema(options?: CreateOptions): Record<string, unknown> {
    return jsonSchemaOf(resolve(ref), options?.strict ?? strict);
  }

  function schemaFor({ target }: { readonly target: string }) {
    if (target === "draft-2020-12") return jsonSchema();
    throw new TypeError(
      `Cannot give a JSON Schema for ${target}: only draft-2020-12 is supported`,
    );
  }

  const factory: Factory<T> & Pick<ClassFactory<T>, "construct"> = {
    name,
    create,
    tryCreate,
    is,
    jsonSchema,
    createMany: (value, options) =>
      unwrap(run(described().many, value, options), "[]") as T[],
    construct(value, options) {
      const { base } = described();
      if (base) return unwrap(run(base, value, options));
      throw new TypeError(
        `Cannot construct ${name}: only its own create can build it`,
      );
    },
    "~standard": {
      version: 1,
      vendor: "talaria",
      validate: (value) => tryCreate(value),
      jsonSchema: { input: schemaFor, output: schemaFor },
    },
  };
  return Object.defineProperty(factory, "type", {
    get: () => (described().one as { type?: object }).type,
  }) as ClassFactory<T, C> & PlainFactory<T>;
}

/**
 * Makes `Dynamically` from the factories of classes.
 *
 * @example
 * ```ts
 * import { defineDynamically } from "@talaria/kit/resources";
 * import { assertThrows } from "@std/assert";
 *
 * const Dynamically = defineDynamically([]);
 * assertThrows(() => Dynamically.create(class Point {}, {}), TypeError, "Point");
 * ```
 */
export function defineDynamically(
  factories: readonly (Factory<unknown> & { readonly type: unknown })[],
): DynamicFactory {
  const find = finder(factories);
  const factoryOf = <T>(type: { prototype: T; name: string }) =>
    (find(type) ?? throwMissing(`create ${type?.name}`)) as Factory<T>;
  return {
    create: (type, value, options) => factoryOf(type).create(value, options),
    createMany: (type, value, options) =>
      factoryOf(type).createMany(value, options),
  };
}

/**
 * Makes `mapper` from the factories of message classes.
 *
 * @example
 * ```ts
 * import { defineMapper } from "@talaria/kit/resources";
 * import { assertThrows } from "@std/assert";
 *
 * const mapper = defineMapper([]);
 * assertThrows(() => mapper.map({}, class Ping {}), TypeError, "Ping");
 * ```
 */
export function defineMapper(
  factories: readonly (Factory<unknown> & { readonly type: unknown })[],
): FactoryMapper {
  const find = finder(factories);
  return {
    map(message, type) {
      const factory = find(type) ?? throwMissing(mapping(message, type));
      // The sender's class may well have fields that the receiver's lacks.
      const { value, issues } = factory.tryCreate(message, { strict: false });
      if (issues) throw new ShapeError(mapping(message, type), issues);
      return value as InstanceType<typeof type>;
    },
  };
}

function mapping(message: object, type: { name: string }): string {
  return `map ${message.constructor?.name} to ${type.name}`;
}

function throwMissing(action: string): never {
  throw new TypeError(
    `Cannot ${action}: the class has no factory. Export it, tag it with @shape and run \`deno task gen\``,
  );
}

function finder(
  factories: readonly (Factory<unknown> & { readonly type: unknown })[],
): (type: unknown) => Factory<unknown> | undefined {
  let byClass: Map<unknown, Factory<unknown>> | undefined;
  return (type) => {
    const factory = byClass?.get(type);
    if (factory) return factory;
    // In an import cycle, an earlier call may have come before this class existed.
    byClass = new Map();
    for (const each of factories) {
      try {
        byClass.set(each.type, each);
      } catch (error) {
        if (!(error instanceof ReferenceError)) throw error;
      }
    }
    return byClass.get(type);
  };
}
