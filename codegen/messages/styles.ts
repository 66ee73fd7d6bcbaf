import type { CommandStyle } from "../../bus/commands/command.ts";

export type { CommandStyle };

/** The names that go with each style of command. */
export const STYLES = {
  sync: {
    base: "Command",
    handler: "CommandHandler",
    method: "execute",
    described: "a synchronous command",
  },
  async: {
    base: "AsyncCommand",
    handler: "AsyncCommandHandler",
    method: "executeAsync",
    described: "an asynchronous command",
  },
  stream: {
    base: "StreamCommand",
    handler: "StreamCommandHandler",
    method: "executeStream",
    described: "a stream command",
  },
} as const;

/** The style whose base class, handler interface or bus method has this name. */
export function styleNamed(
  role: "base" | "handler" | "method",
  name: string | undefined,
): CommandStyle | undefined {
  return (Object.keys(STYLES) as CommandStyle[])
    .find((style) => STYLES[style][role] === name);
}
