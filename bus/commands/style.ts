import { describe, hasMethod, isThenable } from "../checks.ts";
import { type MessageClass, nameOf, styleOf } from "../class_identity.ts";
import type { CommandStyle } from "./command.ts";

export const STYLES = {
  sync: { base: "a Command", method: "execute", returns: "its result at once" },
  async: {
    base: "an AsyncCommand",
    method: "executeAsync",
    returns: "a promise",
  },
  stream: {
    base: "a StreamCommand",
    method: "executeStream",
    returns: "an async iterable",
  },
} as const;

/** The style of a class that must be a command. */
export function requireStyle(type: MessageClass, verb: string): CommandStyle {
  const style = styleOf(type);
  if (style !== undefined) return style;
  throw new TypeError(
    `Cannot ${verb} ${nameOf(type)}: ` +
      "it does not extend Command, AsyncCommand or StreamCommand",
  );
}

export function checkCallStyle(type: MessageClass, called: CommandStyle): void {
  const style = requireStyle(type, "execute");
  if (style === called) return;
  throw new TypeError(
    `Cannot run ${nameOf(type)} with ${STYLES[called].method}(): ` +
      `it is ${STYLES[style].base}, so call ${STYLES[style].method}()`,
  );
}

/** Refuses a function whose declaration already shows the wrong style. */
export function checkHandlerStyle(type: MessageClass, execute: object): void {
  const style = requireStyle(type, "handle");
  const tag = (execute as { [Symbol.toStringTag]?: string })[
    Symbol.toStringTag
  ];
  const declared = tag === "AsyncFunction"
    ? "async"
    : tag === "AsyncGeneratorFunction"
    ? "stream"
    : style;
  if (declared === style) return;
  throw wrongStyle("handle", type, "handler", STYLES[declared].returns);
}

/** Passes on what a handler or middleware returned, if it has the style. */
export function checkReturn(
  result: unknown,
  type: MessageClass,
  style: CommandStyle,
  source: "handler" | "middleware",
): unknown {
  const isPromise = isThenable(result);
  if (style === "async" && isPromise) return Promise.resolve(result);
  if (style === "sync" && !isPromise) return result;
  if (style === "stream" && hasMethod(result, Symbol.asyncIterator)) {
    return result;
  }
  const got = isPromise ? "a promise" : describe(result);
  throw wrongStyle("execute", type, source, got);
}

function wrongStyle(
  verb: string,
  type: MessageClass,
  source: string,
  got: string,
): TypeError {
  const { base, returns } = STYLES[styleOf(type)!];
  return new TypeError(
    `Cannot ${verb} ${nameOf(type)}: it is ${base}, so its ${source} must ` +
      `return ${returns}, not ${got}`,
  );
}
