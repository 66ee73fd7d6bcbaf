import { jsonSchemaOf } from "../../resources/shapes/json_schema.ts";
import { supplyModes } from "../../resources/shapes/supplied_modes.ts";
import type { MessageClass } from "../class_identity.ts";
import { readEntries } from "./entries.ts";
import { InvalidMessageError } from "./errors.ts";
import type { BridgedMessage, ValueFactory } from "./listing.ts";
import { decode } from "./wire/decode.ts";
import { Encoder } from "./wire/encode.ts";
import { messageOf } from "./wire/thrown.ts";

// The sender may be newer, and have fields that this side lacks.
const LENIENT = { strict: false };

/** Writes and reads one type of value: a message, or a command's result. */
class Payload {
  readonly #label: string;
  readonly #factory: ValueFactory<unknown> | undefined;
  readonly #encoder: Encoder;

  constructor(
    label: string,
    factory: ValueFactory<unknown> | undefined,
    maxBytes: number,
  ) {
    this.#label = label;
    this.#factory = factory;
    supplyModes({ jsonSchema: jsonSchemaOf });
    this.#encoder = new Encoder(
      label,
      maxBytes,
      factory && factory.jsonSchema(),
    );
  }

  get isChecked(): boolean {
    return this.#factory !== undefined;
  }

  write(value: unknown): string {
    return this.#encoder.encode(value);
  }

  read(data: unknown): unknown {
    try {
      const value = decode(data);
      return this.#factory ? this.#factory.create(value, LENIENT) : value;
    } catch (cause) {
      throw new InvalidMessageError(
        "content",
        `Cannot receive ${this.#label}: ${messageOf(cause)}`,
        { cause },
      );
    }
  }
}

type Codec = Pick<Payload, "isChecked" | "read" | "write">;

/** A class that crosses. */
export interface Route {
  readonly name: string;
  /** The name as JSON. */
  readonly quoted: string;
  readonly type: MessageClass;
  readonly style: "async" | "stream" | "event";
  readonly message: Codec;
  readonly result: Codec;
}

export type Routes = ReadonlyMap<string, Route>;

/** Checks `send` or `receive`, and gives its classes by name. */
export function readRoutes(
  list: readonly BridgedMessage[] | undefined,
  maxBytes: number,
): Routes {
  const routes = new Map<string, Route>();
  for (
    const { name, type, style, factory, resultFactory } of readEntries(list)
  ) {
    routes.set(name, {
      name,
      quoted: JSON.stringify(name),
      type,
      style,
      message: new Payload(name, factory, maxBytes),
      result: new Payload(`the result of ${name}`, resultFactory, maxBytes),
    });
  }
  return routes;
}

/**
 * The same routes, whose events and results are written as the other side would
 * build them. So a field that their types do not declare never leaves this one.
 */
export function trimRoutes(routes: Routes): Routes {
  return new Map([...routes].map(([name, route]) => {
    const part = route.style === "event" ? "message" : "result";
    return [name, { ...route, [part]: trim(route[part]) }];
  }));
}

function trim(codec: Codec): Codec {
  if (!codec.isChecked) return codec;
  return {
    isChecked: true,
    read: (data) => codec.read(data),
    write: (value) => codec.write(codec.read(JSON.parse(codec.write(value)))),
  };
}
