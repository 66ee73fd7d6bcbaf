import { describe, hasMethod } from "../checks.ts";
import {
  type MessageClass,
  messageNameOf,
  nameOf,
  styleOf,
} from "../class_identity.ts";
import { InvalidMessageError } from "./errors.ts";
import type {
  BridgedMessage,
  CommandWithResult,
  MessageFactory,
  ValueFactory,
} from "./listing.ts";
import { decode } from "./wire/decode.ts";
import { Encoder } from "./wire/encode.ts";
import { messageOf } from "./wire/thrown.ts";

const MAX_NAME_LENGTH = 200;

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
    this.#encoder = new Encoder(label, maxBytes, factory?.jsonSchema());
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

/** A class that crosses. */
export interface Route {
  readonly name: string;
  /** The name as JSON. */
  readonly quoted: string;
  readonly type: MessageClass;
  readonly style: "async" | "stream" | "event";
  readonly message: Payload;
  readonly result: Payload;
}

export type Routes = ReadonlyMap<string, Route>;

/** Checks `send` or `receive`, and gives its classes by name. */
export function readRoutes(
  list: readonly BridgedMessage[] = [],
  maxBytes: number,
): Routes {
  if (!Array.isArray(list)) {
    throw new TypeError(
      `Cannot bridge: expected a list of factories, got ${describe(list)}`,
    );
  }
  const routes = new Map<string, Route>();
  for (const entry of list) {
    const route = readRoute(entry, maxBytes);
    if (routes.has(route.name)) {
      throw new TypeError(
        `Cannot bridge ${route.name}: one list has the name twice`,
      );
    }
    routes.set(route.name, route);
  }
  return routes;
}

function readRoute(entry: BridgedMessage, maxBytes: number): Route {
  const hasResult = typeof entry === "object" && entry !== null &&
    "command" in entry;
  const factory = (hasResult ? entry.command : entry) as MessageFactory<object>;
  if (!isFactory(factory) || typeof factory.type !== "function") {
    const given: unknown = factory;
    throw new TypeError(
      typeof given === "function"
        ? `Cannot bridge ${given.name}: list its generated factory, not the class`
        : `Cannot bridge ${
          describe(given)
        }: expected the generated factory of a class`,
    );
  }
  const type: MessageClass = factory.type;
  const refuse = (state: string) =>
    new TypeError(`Cannot bridge ${nameOf(type) || type.name}: ${state}`);
  const style = styleOf(type) ?? "event";
  if (style === "sync") {
    throw refuse("a synchronous command cannot cross, so extend AsyncCommand");
  }
  const name = messageNameOf(type);
  if (!name) throw refuse("it has no static messageName of its own");
  if (name.length > MAX_NAME_LENGTH) {
    throw refuse(`its messageName has over ${MAX_NAME_LENGTH} characters`);
  }
  const result = hasResult ? (entry as CommandWithResult).result : undefined;
  if (hasResult && style === "event") throw refuse("an event has no result");
  if (hasResult && !isFactory(result)) {
    throw refuse(`expected the factory of its result, got ${describe(result)}`);
  }
  return {
    name,
    quoted: JSON.stringify(name),
    type,
    style,
    message: new Payload(name, factory, maxBytes),
    result: new Payload(`the result of ${name}`, result, maxBytes),
  };
}

function isFactory(value: unknown): boolean {
  return hasMethod(value, "create") && hasMethod(value, "jsonSchema");
}
