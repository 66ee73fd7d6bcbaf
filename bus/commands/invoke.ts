import { describe } from "../checks.ts";
import type { Sender } from "../services/sender.ts";
import type { CommandStyle } from "./command.ts";
import type { HandlerContext } from "./handler.ts";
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
  throw noCommand(given);
}

/** The error for executing what is neither an object nor a class. */
export function noCommand(given: unknown): TypeError {
  return new TypeError(`Cannot execute ${describe(given)}: it is no command`);
}

export function handlerOf(entry: HandlerEntry, sender: Sender): HandlerObject {
  if ("handler" in entry) return entry.handler;
  const handler = sender.services!.get(entry.key);
  checkHandler(entry.type, handler);
  return handler;
}

export function invoke(
  entry: HandlerEntry,
  command: object,
  style: CommandStyle,
  context: HandlerContext,
  sender: Sender,
): unknown {
  context.signal.throwIfAborted();
  const result = handlerOf(entry, sender).execute(command, context);
  return checkReturn(result, entry.type, style, "handler");
}

export function rejectInsteadOfThrow(run: () => unknown): unknown {
  try {
    return run();
  } catch (error) {
    return Promise.reject(error);
  }
}
