import { describe, hasMethod } from "../checks.ts";
import { type MessageClass, messageNameOf, nameOf } from "../class_identity.ts";
import type { HandlerContext } from "./handler.ts";

export type Execute = (command: object, context: HandlerContext) => unknown;

export interface HandlerObject {
  execute: Execute;
  canExecute?(command: object): boolean;
}

/** A handler that is at hand, or the key of one that services make. */
export type HandlerEntry =
  | {
    readonly type: MessageClass;
    readonly handler: HandlerObject;
    readonly execute: Execute;
  }
  | { readonly type: MessageClass; readonly key: unknown };

export function checkHandler(
  type: MessageClass,
  handler: unknown,
): asserts handler is HandlerObject {
  if (hasMethod(handler, "execute")) return;
  throw new TypeError(
    `Cannot handle ${nameOf(type)}: the handler is ${describe(handler)} ` +
      "with no execute method",
  );
}

/** The handlers of a bus, by class and by `messageName`. */
export class HandlerTable {
  readonly #byClass = new Map<MessageClass, HandlerEntry>();
  readonly #byName = new Map<string | undefined, Set<HandlerEntry>>();

  add(entry: HandlerEntry): void {
    if (this.#byClass.has(entry.type)) {
      throw new Error(
        `Cannot handle ${nameOf(entry.type)}: it already has a handler`,
      );
    }
    this.#byClass.set(entry.type, entry);
    const name = messageNameOf(entry.type);
    if (name === undefined) return;
    this.#byName.set(name, (this.#byName.get(name) ?? new Set()).add(entry));
  }

  delete(entry: HandlerEntry): void {
    this.#byClass.delete(entry.type);
    const name = messageNameOf(entry.type);
    const named = this.#byName.get(name);
    if (named?.delete(entry) && named.size === 0) this.#byName.delete(name);
  }

  get(type: MessageClass): HandlerEntry | undefined {
    return this.#byClass.get(type);
  }

  /** The handlers of the classes that share this one's `messageName`. */
  namesakesOf(type: MessageClass): HandlerEntry[] {
    return [...this.#byName.get(messageNameOf(type)) ?? []];
  }
}
