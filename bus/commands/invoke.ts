import { describe } from "../checks.ts";
import type { Sender, Step } from "../services/sender.ts";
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
  const handler = entry.handler ?? entry.service!.for(sender);
  checkHandler(entry.type, handler);
  return handler;
}

/** The last step of a route. Each call of a helper here shows in the benchmark. */
export function invoking(entry: HandlerEntry, style: CommandStyle): Step {
  const { type, handler: given, service } = entry;
  const isAsync = style === "async";
  const isSync = style === "sync";
  return (command, call) => {
    const { sender, context } = call;
    if (call !== sender) context.signal.throwIfAborted();
    const handler = service === undefined
      ? given!
      : service.for(sender) as HandlerObject;
    // Read once: among many classes, that is a look-up in a table.
    const execute = handler?.execute;
    if (typeof execute !== "function") checkHandler(type, handler);
    const result = execute.call(handler, command, context);
    const fits = isAsync
      ? result instanceof Promise
      : isSync && typeof result !== "object";
    return fits ? result : checkReturn(result, type, style, "handler");
  };
}
