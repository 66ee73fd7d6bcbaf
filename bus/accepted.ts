// `handle` and `on` accept more from a caller than a hand-written mock of them
// has to know of. Their type parameter `Use` tells the two apart: in a call it
// has its default, "call", and in a mock it is known only as a string.

import type { CommandContext, HandlerContext } from "./commands/handler.ts";
import type { EventHandler } from "./events/event_handler.ts";

/** @ignore What a handler may ask for, and what a mock must give it. */
export interface ContextIn {
  readonly call: CommandContext;
  readonly [mock: string]: HandlerContext;
}

/** @ignore A function, or in a call also an `EventHandler`. */
export type ListenerIn<Use, E extends object> = Use extends unknown
  ? string extends Use ? (event: E) => unknown
  : ((event: E) => unknown) | EventHandler<E>
  : never;
