import type { CommandContext } from "../commands/handler.ts";

/** What the bus gives an event's handler. */
export interface EventContext extends CommandContext {
  /** The `id` that the event was sent with. */
  readonly id?: string | undefined;
}

/** Handles the events of a class, and of the classes derived from it. */
export interface EventHandler<E extends object> {
  /** Takes one event. `notifyAsync` awaits what it returns. */
  handle(event: E, context: EventContext): unknown;
}
