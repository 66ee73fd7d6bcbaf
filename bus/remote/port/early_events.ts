import { BridgeOverloadError } from "../errors.ts";
import type { Route } from "../routes.ts";

const MAX_EARLY_EVENTS = 100_000;

/** Refuses one more event where `count` are waiting for the other side. */
export function checkEarlyEvents(count: number, { name }: Route): void {
  if (count < MAX_EARLY_EVENTS) return;
  throw new BridgeOverloadError(
    `Cannot send ${name}: ${MAX_EARLY_EVENTS} events are waiting for the other side to start`,
  );
}
