// The checks and conversions that generated builders call. A conversion gives
// a fresh value, or `undefined` where the input does not fit.

/** How deep input may nest. */
export const MAX_DEPTH = 256;

// JSON Schema quotes these, so they use no flags and no named groups.
const DAY = "(?:\\d{4}|[+-]\\d{6})-\\d\\d-\\d\\d";
const TIME =
  "T(?:[01]\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:\\.\\d+)?)?(?:Z|[+-](?:[01]\\d|2[0-3])(?::?[0-5]\\d)?)";

/** The pattern of a date, or of a date and time with its offset. */
export function datePattern(): string {
  return `^${DAY}(?:${TIME})?$`;
}

let isoDate: RegExp | undefined;

/**
 * Whether a value is an object to read by key, within the depth limit: no array,
 * and no built-in such as a `Map`, which would pass for an empty object.
 *
 * @example
 * ```ts
 * import { isDictionary } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(isDictionary(new Map([["a", 1]]), 0), false);
 * ```
 */
export function isDictionary(
  value: unknown,
  depth: number,
): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value) &&
    depth < MAX_DEPTH &&
    (value.constructor === Object || builtInName(value) === undefined);
}

/** The name of the built-in class that an object belongs to, if it is no plain data. */
export function builtInName(value: object): string | undefined {
  // All but two of them have a tag, which spares the instances of other classes the search.
  if (
    !(Symbol.toStringTag in value || value instanceof Date ||
      value instanceof RegExp)
  ) return undefined;
  return [Date, URL, Map, Set, RegExp, Promise, ArrayBuffer, WeakMap, WeakSet]
    .find((type) => value instanceof type)?.name ??
    (ArrayBuffer.isView(value)
      ? value.constructor.name
      : textSourceName(value));
}

/** The name of a `URLSearchParams`, `FormData` or `Headers`, whose keys are no properties. */
export function textSourceName(value: unknown): string | undefined {
  const name = (value as { [Symbol.toStringTag]?: string } | undefined)
    ?.[Symbol.toStringTag];
  return name === "URLSearchParams" || name === "FormData" || name === "Headers"
    ? name
    : undefined;
}

/**
 * Whether an object has no key but these. It is quickest where they are in order.
 *
 * @example
 * ```ts
 * import { hasOnly } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(hasOnly({ a: 1, c: 3 }, ["a", "b"]), false);
 * ```
 */
export function hasOnly(object: object, keys: readonly string[]): boolean {
  let next = 0;
  for (const key in object) {
    if (next < keys.length && key === keys[next]) {
      next++;
      continue;
    }
    next = keys.indexOf(key, next) + 1 || keys.indexOf(key) + 1;
    if (next === 0 && Object.hasOwn(object, key)) return false;
  }
  return true;
}

/**
 * Whether a value is a `function`, a `symbol`, or of the global class with that name.
 *
 * @example
 * ```ts
 * import { isInstance } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(isInstance(/a/, "RegExp"), true);
 * ```
 */
export function isInstance(value: unknown, name: string): boolean {
  if (name === "function") return typeof value === "function";
  if (name === "symbol") return typeof value === "symbol";
  // A class of one platform, such as `HTMLElement`, is missing on the others.
  let type: unknown = globalThis;
  for (const key of name.split(".")) type = Object(type)[key];
  return typeof type === "function" && value instanceof type;
}

/**
 * Whether a number is a multiple of a step, as the two are written in decimals.
 *
 * @example
 * ```ts
 * import { isMultiple } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([isMultiple(19.99, 0.01), isMultiple(0.015, 0.01)], [true, false]);
 * ```
 */
export function isMultiple(
  value: number | bigint,
  step: number | bigint,
): boolean {
  if (typeof value === "bigint") return value % BigInt(step) === 0n;
  if (Number.isInteger(step)) return value % Number(step) === 0;
  // Neither is exact in binary, so the quotient may be off in its last bits.
  const times = value / Number(step);
  return Math.abs(times - Math.round(times)) <=
    Math.abs(times) * Number.EPSILON * 2;
}

/** Whether a value is an array, within the depth limit. */
export function isList(
  value: unknown,
  depth: number,
): value is readonly unknown[] {
  return Array.isArray(value) && depth < MAX_DEPTH;
}

/**
 * Reads a key that every object inherits, such as `toString`, as data.
 *
 * @example
 * ```ts
 * import { ownValue } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(ownValue({}, "toString"), undefined);
 * ```
 */
export function ownValue(
  object: Readonly<Record<string, unknown>>,
  key: string,
): unknown {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/**
 * Writes a key as data, even `__proto__`.
 *
 * @example
 * ```ts
 * import { setOwnValue } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * const object = {};
 * setOwnValue(object, "__proto__", 1);
 * assertEquals(Object.keys(object), ["__proto__"]);
 * ```
 */
export function setOwnValue(object: object, key: string, value: unknown): void {
  if (key === "__proto__") {
    Object.defineProperty(object, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  } else (object as Record<string, unknown>)[key] = value;
}

/**
 * The length of a text in code points, as JSON Schema counts it.
 *
 * @example
 * ```ts
 * import { countCharacters } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(countCharacters("a\u{1f600}"), 2);
 * ```
 */
export function countCharacters(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) {
    index += text.codePointAt(index)! > 0xffff ? 2 : 1;
  }
  return count;
}

/**
 * Compiles a pattern as JSON Schema reads it. Unlike a literal, it leaves a
 * linter nothing to say about the user's pattern.
 *
 * @example
 * ```ts
 * import { compilePattern } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(compilePattern("^\\p{Lu}").test("Ä"), true);
 * ```
 */
export function compilePattern(source: string): RegExp {
  return new RegExp(source, "u");
}

/**
 * A date from a valid `Date` or from ISO 8601 text. A time needs its offset.
 *
 * @example
 * ```ts
 * import { toDate } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(toDate("1970-01-01"), new Date(0));
 * assertEquals(toDate("2023-02-30"), undefined);
 * ```
 */
export function toDate(value: unknown): Date | undefined {
  const time = value instanceof Date
    ? value.getTime()
    : typeof value === "string" && isIsoDate(value)
    ? Date.parse(withFullOffset(value))
    : NaN;
  return Number.isNaN(time) ? undefined : new Date(time);
}

/** `Date.parse` need only know an offset such as `+02:00`. */
function withFullOffset(text: string): string {
  return text.endsWith("Z") ? text : text.replace(
    /(T[^+-]+[+-]\d\d)(\d\d)?$/,
    (_, start, minutes = "00") => `${start}:${minutes}`,
  );
}

function isIsoDate(text: string): boolean {
  isoDate ??= new RegExp(datePattern());
  if (!isoDate.test(text)) return false;
  // `Date.parse` rolls a day that does not exist over into the next month.
  const yearEnd = text.indexOf("-", 1);
  const day = Number(text.slice(yearEnd + 4, yearEnd + 6));
  return day <= 28 ||
    new Date(text.slice(0, yearEnd + 6)).getUTCDate() === day;
}

/**
 * A bigint from itself or from its decimal digits.
 *
 * @example
 * ```ts
 * import { toBigInt } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([toBigInt("-12"), toBigInt("0x1")], [-12n, undefined]);
 * ```
 */
export function toBigInt(value: unknown): bigint | undefined {
  if (typeof value === "bigint") return value;
  return typeof value === "string" && /^(?:0|-?[1-9]\d*)$/.test(value)
    ? BigInt(value)
    : undefined;
}

/**
 * A URL from itself or from an absolute address.
 *
 * @example
 * ```ts
 * import { toUrl } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(toUrl("https://example.com")?.host, "example.com");
 * ```
 */
export function toUrl(value: unknown): URL | undefined {
  if (typeof value !== "string" && !(value instanceof URL)) return undefined;
  try {
    return new URL(value);
  } catch {
    return undefined;
  }
}

/**
 * Bytes from themselves, from base64 or from an array of numbers.
 *
 * @example
 * ```ts
 * import { toBytes } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(toBytes("AQI="), new Uint8Array([1, 2]));
 * ```
 */
export function toBytes(value: unknown): Uint8Array<ArrayBuffer> | undefined {
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (Array.isArray(value)) {
    for (const item of value) {
      if (typeof item !== "number" || (item & 0xff) !== item) return undefined;
    }
    return Uint8Array.from(value);
  }
  if (
    typeof value !== "string" || value.length % 4 !== 0 ||
    !/^[A-Za-z0-9+/]*={0,2}$/.test(value)
  ) return undefined;
  const binary = atob(value);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) {
    bytes[index] = binary.charCodeAt(index);
  }
  return bytes;
}

/**
 * The entries of a `Map`, of an array of pairs or, for text keys, of an object.
 *
 * @example
 * ```ts
 * import { toEntries } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(toEntries({ a: 1 }, 0, true), [["a", 1]]);
 * ```
 */
export function toEntries(
  value: unknown,
  depth: number,
  hasTextKeys = false,
): readonly (readonly unknown[])[] | undefined {
  const entries = value instanceof Map ? [...value] : value;
  if (isList(entries, depth)) {
    for (const entry of entries) if (!isPair(entry)) return undefined;
    return entries as unknown[][];
  }
  return hasTextKeys && isDictionary(value, depth)
    ? Object.entries(value)
    : undefined;
}

/** Whether a value is an array of a key and a value. */
export function isPair(value: unknown): value is readonly [unknown, unknown] {
  return Array.isArray(value) && value.length === 2;
}
