import { describe, isThenable } from "../checks.ts";
import type { MessageClass } from "../class_identity.ts";
import { type Sender, type Step, throwIfAborted } from "../services/sender.ts";
import type { CommandStyle } from "./command.ts";
import {
  checkHandler,
  type HandlerEntry,
  type HandlerObject,
} from "./handler_table.ts";
import { checkReturn } from "./style.ts";

/** The command itself, or a new one where its class was given. */
export function toCommand(given: unknown): object {
  if (typeof given === "function") return new (given as new () => object)();
  if (typeof given === "object" && given !== null) return given;
  throw new TypeError(`Cannot execute ${describe(given)}: it is no command`);
}

export function handlerOf(entry: HandlerEntry, sender: Sender): HandlerObject {
  const handler = entry.handler ?? sender.source.resolve(entry.service!);
  checkHandler(entry.type, handler);
  return handler;
}

/** The last step of a route. */
export function invoking(entry: HandlerEntry, style: CommandStyle): Step {
  const { type, handler: given, service } = entry;
  return (command, call) => {
    throwIfAborted(call);
    const handler = given ??
      call.sender.source.resolve(service!) as HandlerObject;
    if (typeof handler?.execute !== "function") checkHandler(type, handler);
    return inStyle(
      handler.execute(command, call.context),
      type,
      style,
      "handler",
    );
  };
}

/** `checkReturn`, with the usual answers first: this much is inlined. */
export function inStyle(
  result: unknown,
  type: MessageClass,
  style: CommandStyle,
  source: "handler" | "middleware",
): unknown {
  const fits = style === "async"
    ? result instanceof Promise
    : style === "sync" && !(typeof result === "object" && isThenable(result));
  return fits ? result : checkReturn(result, type, style, source);
}
