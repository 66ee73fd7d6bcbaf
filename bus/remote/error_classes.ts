import { describe } from "../checks.ts";
import { lineageOf, type MessageClass, nameOf } from "../class_identity.ts";

/** What an error sends apart from its fields. */
const STANDARD_KEYS = ["name", "message", "stack", "cause"];

/** The classes of the option `errors`, which cross as themselves. */
export class ErrorClasses {
  readonly #byName = new Map<string, MessageClass>();

  constructor(list: readonly MessageClass<Error>[] = []) {
    if (!Array.isArray(list)) throw notAClass(list);
    for (const type of list) {
      if (!(type?.prototype instanceof Error)) throw notAClass(type);
      const name = nameOf(type);
      if (this.#byName.has(name)) {
        throw new TypeError(`Cannot bridge ${name}: errors has the name twice`);
      }
      this.#byName.set(name, type);
    }
  }

  /** The name of the nearest listed class that a thrown value is of. */
  nameOf(thrown: unknown): string | undefined {
    if (this.#byName.size === 0 || !(thrown instanceof Error)) return undefined;
    const listed = lineageOf(thrown.constructor as MessageClass)
      .find((type) => this.#byName.get(nameOf(type)) === type);
    return listed && nameOf(listed);
  }

  fieldsOf(error: object): Record<string, unknown> {
    return Object.fromEntries(
      Object.entries(error).filter(([key, value]) =>
        !STANDARD_KEYS.includes(key) && typeof value !== "function"
      ),
    );
  }

  /** An instance of a listed class. Its constructor's arguments are unknown, so it is not run. */
  build(
    name: string,
    message: string,
    fields: object,
    options?: ErrorOptions,
  ): Error | undefined {
    const type = this.#byName.get(name);
    if (type === undefined) return undefined;
    const error: Error = Reflect.construct(Error, [message, options], type);
    for (const [key, value] of Object.entries(this.fieldsOf(fields))) {
      // The other side may not replace a method or an accessor.
      const inherited = Reflect.has(error, key) && isBehavior(error, key);
      if (!inherited) Reflect.set(error, key, value);
    }
    return error;
  }
}

function isBehavior(holder: object, key: string): boolean {
  const found = Object.getOwnPropertyDescriptor(holder, key);
  return found
    ? !found.writable || typeof found.value === "function"
    : isBehavior(Object.getPrototypeOf(holder), key);
}

function notAClass(value: unknown): TypeError {
  return new TypeError(
    `Cannot bridge: errors must list classes that extend Error, got ${
      describe(value)
    }`,
  );
}
