import { InvalidMessageError } from "../errors.ts";

export const MAX_DEPTH = 256;
const SHOWN_KEYS = 8;

/** Gathers the path to a value that cannot cross, as the walk unwinds. */
class Refusal {
  readonly path: (string | number)[] = [];
  readonly state: string;

  constructor(state: string) {
    this.state = state;
  }
}

/** Writes values as JSON, with a `$` tag for each that JSON lacks. */
export class Encoder {
  readonly #label: string;
  readonly #maxBytes: number;
  readonly #fieldNames: string[];
  readonly #getters = new WeakMap<object, string[]>();

  /** `schema` tells which getters hold data, such as that of a `#private` field. */
  constructor(label: string, maxBytes: number, schema?: object) {
    this.#label = label;
    this.#maxBytes = maxBytes;
    this.#fieldNames = [...new Set(propertyNamesIn(schema))];
  }

  encode(value: unknown): string {
    try {
      return this.#value(value, 0);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const path = error.path.reverse().slice(0, SHOWN_KEYS).join(".");
      throw new InvalidMessageError(
        "content",
        `Cannot send ${this.#label}: ${path || "it"} ${error.state}`,
      );
    }
  }

  #value(value: unknown, depth: number): string {
    switch (typeof value) {
      case "string":
        return JSON.stringify(value);
      case "number":
        if (Object.is(value, -0)) return '{"$number":"-0"}';
        return Number.isFinite(value) ? `${value}` : `{"$number":"${value}"}`;
      case "boolean":
        return value ? "true" : "false";
      case "bigint":
        return `{"$bigint":"${value}"}`;
      case "undefined":
        return '{"$undefined":true}';
      case "object":
        return value === null ? "null" : this.#object(value, depth + 1);
      default:
        throw new Refusal(`is a ${typeof value}`);
    }
  }

  #object(value: object, depth: number): string {
    if (depth > MAX_DEPTH) {
      throw new Refusal(`holds itself, or nests over ${MAX_DEPTH} deep`);
    }
    if (Array.isArray(value)) return this.#list(value, depth);
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) {
      return this.#fields(value, Object.keys(value), depth, false);
    }
    if (value instanceof Date) return `{"$date":${JSON.stringify(value)}}`;
    if (value instanceof Map) {
      return `{"$map":${this.#list([...value], depth)}}`;
    }
    if (value instanceof Set) {
      return `{"$set":${this.#list([...value], depth)}}`;
    }
    if (value instanceof URL) return `{"$url":${JSON.stringify(value.href)}}`;
    if (value instanceof Uint8Array) {
      this.#checkLength(value.length);
      return `{"$bytes":"${toBase64(value)}"}`;
    }
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === "function") {
      const json = toJSON.call(value);
      if (json !== value) return this.#value(json, depth);
    }
    const getters = this.#gettersOf(value, prototype);
    const keys = Object.keys(value);
    for (const key of getters) if (!keys.includes(key)) keys.push(key);
    return this.#fields(value, keys, depth, true);
  }

  #list(items: readonly unknown[], depth: number): string {
    let text = "[";
    for (let index = 0; index < items.length; index++) {
      if (index > 0) text += ",";
      text += this.#member(items[index], index, depth);
      this.#checkLength(text.length);
    }
    return `${text}]`;
  }

  #fields(
    object: object,
    keys: string[],
    depth: number,
    isInstance: boolean,
  ): string {
    let text = "";
    for (const key of keys) {
      const value = (object as Record<string, unknown>)[key];
      // An instance's function is a method, which its constructor makes again.
      if (isInstance && typeof value === "function") continue;
      text += `${text === "" ? "" : ","}${
        JSON.stringify(key[0] === "$" ? `$${key}` : key)
      }:${this.#member(value, key, depth)}`;
      this.#checkLength(text.length);
    }
    return `{${text}}`;
  }

  #member(value: unknown, key: string | number, depth: number): string {
    try {
      return this.#value(value, depth);
    } catch (error) {
      if (error instanceof Refusal) error.path.push(key);
      throw error;
    }
  }

  #gettersOf(instance: object, prototype: object): string[] {
    let getters = this.#getters.get(prototype);
    if (getters !== undefined) return getters;
    // Any other built-in hides its content, and would arrive empty.
    const tag = Object.prototype.toString.call(instance).slice(8, -1);
    if (tag !== "Object") throw new Refusal(`is of the type ${tag}`);
    getters = this.#fieldNames.filter((key) => hasGetter(prototype, key));
    this.#getters.set(prototype, getters);
    return getters;
  }

  /** Gives up early: shared parts can make a small value's text endless. */
  #checkLength(length: number): void {
    if (length > this.#maxBytes) {
      throw oversized(`send ${this.#label}`, this.#maxBytes);
    }
  }
}

export function oversized(
  action: string,
  maxBytes: number,
): InvalidMessageError {
  return new InvalidMessageError(
    "oversized",
    `Cannot ${action}: it is over the limit of ${maxBytes} bytes`,
  );
}

function propertyNamesIn(schema: unknown): string[] {
  if (typeof schema !== "object" || schema === null) return [];
  const { properties } = schema as { properties?: object };
  return [
    ...Object.keys(properties ?? {}),
    ...Object.values(schema).flatMap(propertyNamesIn),
  ];
}

function hasGetter(prototype: object | null, key: string): boolean {
  if (prototype === null || prototype === Object.prototype) return false;
  const descriptor = Object.getOwnPropertyDescriptor(prototype, key);
  return descriptor
    ? descriptor.get !== undefined
    : hasGetter(Object.getPrototypeOf(prototype), key);
}

function toBase64(bytes: Uint8Array): string {
  const native = (bytes as { toBase64?(): string }).toBase64?.();
  if (native !== undefined) return native;
  let binary = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return btoa(binary);
}
