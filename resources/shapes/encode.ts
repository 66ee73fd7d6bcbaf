// The way back: from what `create` gives to JSON data that it reads back.

import {
  isOwnInstance,
  mismatchOf,
  missing,
  outOfBounds,
  wrongKind,
} from "./expectations.ts";
import { Inspector, type Memory } from "./inspector.ts";
import { describeValue, issueOf, reasonOf, tooDeep } from "./issues.ts";
import {
  fitsPlainly,
  indexFor,
  layoutOf,
  type Struct,
  valueOf,
} from "./layout.ts";
import { toBase64, toIsoText } from "./json_text.ts";
import { candidatesOf } from "./matching.ts";
import { findIssues, Session } from "./session.ts";
import {
  itemAt,
  membersOf,
  resolve,
  type Shape,
  type ShapeOf,
} from "./shape.ts";
import { type CodedIssue, ShapeError } from "./shape_error.ts";
import { MAX_DEPTH, setOwnValue } from "./values.ts";

const PRIMITIVE = /^(?:literal|string|number|boolean)$/;

/**
 * Gives the JSON data for a value of a shape, or throws a `ShapeError`.
 *
 * @example
 * ```ts
 * import { encodeValue } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(encodeValue({ kind: "bigint" }, 12n, "Count"), "12");
 * ```
 */
export function encodeValue(
  shape: Shape,
  value: unknown,
  name: string,
): unknown {
  return new Encoder(name).encode(shape, value);
}

/** Whether a value is what a shape gives, where that is less than what it takes. */
function isBuilt(shape: Shape, value: unknown): boolean {
  switch (shape.kind) {
    case "bigint":
    case "date":
    case "url":
    case "temporal":
      return typeof value !== "string";
    case "bytes":
      return value instanceof Uint8Array;
    case "set":
      return value instanceof Set;
    case "map":
      return value instanceof Map;
    case "custom":
      return shape.type
        ? isOwnInstance(shape, value)
        : (value ?? null) !== null;
    default:
      return true;
  }
}

class Encoder {
  readonly #name: string;
  readonly #path: (string | number)[] = [];
  #memory: Memory | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  encode(shape: Shape, value: unknown): unknown {
    const iso = shape.kind === "date" && value instanceof Date &&
      toIsoText(value);
    if (iso) return iso;
    const mismatch = mismatchOf(shape, value);
    if (mismatch) this.#refuse(mismatch);
    if (!isBuilt(shape, value)) {
      this.#cannot("what create gives", describeValue(value));
    }
    switch (shape.kind) {
      case "object":
        return shape.keepsInstances && isOwnInstance(shape, value)
          ? this.#cannot(`of a type that has a converter`, `a ${shape.name}`)
          : this.#object(shape, value as Struct);
      case "array":
      case "tuple":
      case "set":
        return this.#list(shape, [...value as Iterable<unknown>]);
      case "map":
        return this.#map(shape, value as Map<unknown, unknown>);
      case "union":
        return this.#union(shape, value);
      case "custom":
        return this.#custom(shape, value);
      case "bigint":
      case "url":
      case "temporal":
        return String(value);
      case "bytes":
        return toBase64(value as Uint8Array);
      case "instance":
        return this.#cannot(
          "data that JSON can carry",
          `a value of the type ${shape.of}`,
        );
      default:
        return value;
    }
  }

  #at(key: string | number, shape: Shape, value: unknown): unknown {
    if (this.#path.push(key) > MAX_DEPTH) this.#refuse(tooDeep());
    const data = this.encode(shape, value);
    // JSON would make it `null`.
    if (data === undefined) {
      this.#cannot("data that JSON can carry", "undefined");
    }
    this.#path.pop();
    return data;
  }

  #object(shape: ShapeOf<"object">, value: Struct): unknown {
    const { slots, byKey } = layoutOf(shape);
    const data: Record<string, unknown> = {};
    // A class's constants tell it from the other classes of a union.
    if (shape.constants) Object.assign(data, shape.constants);
    for (const slot of slots) {
      const { key } = slot;
      const item = valueOf(value, slot);
      if (shape.type && slot.field.kept === "never") {
        this.#cannot("a property of the class", "only a parameter", key);
      }
      if (item === undefined) {
        if (slot.isRequired) this.#refuse(missing(slot.shape), key);
        continue;
      }
      const encoded = fitsPlainly(slot, item)
        ? item
        : this.#at(key, slot.shape, item);
      if (slot.isInherited) setOwnValue(data, key, encoded);
      else data[key] = encoded;
    }
    for (const key of shape.indexes ? Object.keys(value) : []) {
      const index = !byKey.has(key) && value[key] !== undefined &&
        indexFor(shape, key);
      if (index) {
        setOwnValue(data, key, this.#at(key, resolve(index.shape), value[key]));
      }
    }
    return data;
  }

  #list(
    shape: ShapeOf<"array" | "set" | "tuple">,
    items: unknown[],
  ): unknown[] {
    this.#count(shape, items.length);
    for (let index = 0; index < items.length; index++) {
      const item = resolve(itemAt(shape, index, items.length)!);
      items[index] = this.#at(index, item, items[index]);
    }
    return items;
  }

  #map(shape: ShapeOf<"map">, map: Map<unknown, unknown>): unknown {
    this.#count(shape, map.size);
    const [keyShape, itemShape] = [resolve(shape.key), resolve(shape.item)];
    const entries = [...map].map(([key, item], index) => {
      const place = shape.hasTextKeys ? String(key) : index;
      return [this.#at(place, keyShape, key), this.#at(place, itemShape, item)];
    });
    // An object would sort the keys that look like indexes.
    return shape.hasTextKeys &&
        !entries.some(([key]) => /^\d+$/.test(key as string))
      ? Object.fromEntries(entries)
      : entries;
  }

  #union(union: ShapeOf<"union">, value: unknown): unknown {
    // As in a builder, a member that takes a value as it is comes first.
    if (
      Object(value) !== value &&
      membersOf(union).some((member) =>
        PRIMITIVE.test(member.kind) && !mismatchOf(member, value)
      )
    ) return value;
    const depth = this.#path.length;
    const memberFor = (built: unknown) =>
      new Inspector(this.#results()).memberFor(union, built, depth);
    const member = memberFor(value);
    if (!member) {
      const [issue] = findIssues(union, value, this.#results(), depth);
      this.#refuse(issue ?? wrongKind(union, value));
    }
    const data = this.encode(member, value);
    if (
      union.build && data !== value && candidatesOf(union, data).length > 1 &&
      memberFor(union.build(data, depth, 0)) !== member
    ) {
      this.#cannot(
        "told apart in JSON",
        "data that reads back as another member",
      );
    }
    return data;
  }

  #custom(shape: ShapeOf<"custom">, value: unknown): unknown {
    const { encode, base, name } = shape;
    const isOwnCode = encode !== undefined ||
      typeof (value as { toJSON?: unknown }).toJSON === "function";
    if (!isOwnCode && !base) {
      this.#cannot("of a type with toJSON or an @encoder", `a ${name}`);
    }
    let data = isOwnCode ? undefined : this.encode(resolve(base!), value);
    try {
      if (isOwnCode) {
        data = JSON.parse(
          JSON.stringify(encode ? encode(value as never) : value),
        );
      }
    } catch (cause) {
      const issue = issueOf(
        "notEncodable",
        `a valid ${name}`,
        describeValue(value),
      );
      this.#refuse({
        ...issue,
        message: `cannot be encoded: ${reasonOf(cause)}`,
        cause,
      });
    }
    // Nothing else says that the type's `create` takes what comes out.
    const back = shape.build!(data, this.#path.length, 0);
    return back !== undefined &&
        Object(back).constructor === Object(value).constructor
      ? data
      : this.#cannot(
        "of a type whose toJSON or @encoder gives what is read back",
        `a ${name}`,
      );
  }

  /** The memory for walks over results, in which a type's own `create` has no say. */
  #results(): Memory {
    if (this.#memory) return this.#memory;
    const session = new Session();
    const choice = session.choice.bind(session);
    return this.#memory = {
      isStrict: false,
      choice,
      issuesOf: () => [],
      isBuilt,
    };
  }

  #count(shape: Shape, count: number): void {
    const mismatch = outOfBounds(shape, count, "item");
    if (mismatch) this.#refuse(mismatch);
  }

  #cannot(expected: string, received: string, ...keys: string[]): never {
    this.#refuse(issueOf("notEncodable", expected, received), ...keys);
  }

  #refuse(issue: CodedIssue, ...keys: string[]): never {
    const path = [...this.#path, ...keys, ...issue.path];
    throw new ShapeError(`encode ${this.#name}`, [{ ...issue, path }]);
  }
}
