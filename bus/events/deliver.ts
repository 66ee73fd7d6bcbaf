import { isThenable } from "../checks.ts";
import { combineErrors } from "../errors.ts";
import { classOf, nameOf } from "../message_class.ts";
import type { Listener } from "./listener_table.ts";

export interface Receiver {
  readonly listener: Listener;
}

/** Takes an error that no caller can catch. */
export type ErrorHandler = (error: unknown, event: object | undefined) => void;

/** Calls every receiver, then throws what they threw. */
export function deliver(
  receivers: readonly Receiver[],
  event: object,
  onError: ErrorHandler | undefined,
): void {
  let errors: unknown[] | undefined;
  for (let index = 0; index < receivers.length; index++) {
    const { listener } = receivers[index];
    try {
      const result = listener(event);
      if (result !== undefined) watch(result, event, onError);
    } catch (error) {
      (errors ??= []).push(error);
    }
  }
  if (errors !== undefined) throw failure(errors, event);
}

/** Calls every receiver at once, awaits them all, then throws what they threw. */
export async function deliverAndWait(
  receivers: readonly Receiver[],
  event: object,
): Promise<void> {
  const outcomes = await Promise.allSettled(
    receivers.map(async ({ listener }) => await listener(event)),
  );
  const errors = outcomes
    .filter((outcome) => outcome.status === "rejected")
    .map((outcome) => outcome.reason);
  if (errors.length > 0) throw failure(errors, event);
}

/** Sends a rejection to `onError`, or else leaves it unhandled, to be seen. */
export function watch(
  result: unknown,
  event: object,
  onError: ErrorHandler | undefined,
): void {
  if (!isThenable(result)) return;
  const promise = Promise.resolve(result);
  if (onError !== undefined) promise.catch((error) => onError(error, event));
}

function failure(errors: unknown[], event: object): unknown {
  return combineErrors(errors, `deliver ${nameOf(classOf(event))}`);
}
