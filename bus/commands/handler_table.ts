import { describe, hasMethod } from "../checks.ts";
import { type MessageClass, messageNameOf, nameOf } from "../class_identity.ts";
import type { ServiceRef } from "../services/sender.ts";
import type { CommandContext } from "./handler.ts";

export interface HandlerObject {
  execute(command: object, context: CommandContext): unknown;
  canExecute?(command: object): boolean;
}

/** A handler that is at hand, or else one that services make. */
export interface HandlerEntry {
  readonly type: MessageClass;
  readonly handler?: HandlerObject;
  readonly service?: ServiceRef;
  /** Whether it only passes the command on, to a handler on another bus. */
  readonly isRemote?: boolean | undefined;
}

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
  /** The last of a class counts. The others are replaced for now. */
  readonly #byClass = new Map<MessageClass, HandlerEntry[]>();
  readonly #byName = new Map<string | undefined, Set<MessageClass>>();
  readonly #replacements = new WeakSet<HandlerEntry>();

  add(entry: HandlerEntry, isReplacement = false): void {
    const { type } = entry;
    const entries = this.#byClass.get(type) ?? [];
    if (isReplacement) {
      this.#replacements.add(entry);
      entries.push(entry);
    } else if (entries.every((each) => this.#replacements.has(each))) {
      entries.unshift(entry);
    } else {
      throw new Error(
        `Cannot handle ${nameOf(type)}: it already has a handler`,
      );
    }
    this.#byClass.set(type, entries);
    const name = messageNameOf(type);
    if (name === undefined) return;
    this.#byName.set(name, (this.#byName.get(name) ?? new Set()).add(type));
  }

  delete(entry: HandlerEntry): void {
    const { type } = entry;
    const entries = this.#byClass.get(type)!;
    entries.splice(entries.indexOf(entry), 1);
    if (entries.length > 0) return;
    this.#byClass.delete(type);
    const name = messageNameOf(type);
    const named = this.#byName.get(name);
    if (named?.delete(type) && named.size === 0) this.#byName.delete(name);
  }

  get(type: MessageClass): HandlerEntry | undefined {
    return this.#byClass.get(type)?.at(-1);
  }

  /** The handlers of the classes that share this one's `messageName`. */
  namesakesOf(type: MessageClass): HandlerEntry[] {
    return [...this.#byName.get(messageNameOf(type)) ?? []]
      .map((namesake) => this.get(namesake)!);
  }
}
