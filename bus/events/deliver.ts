import { isThenable } from "../checks.ts";
import { classOf, nameOf } from "../class_identity.ts";
import { combineErrors } from "../combine_errors.ts";
import type { Listener } from "./listener_table.ts";

export interface Receiver {
  readonly listener: Listener;
  readonly outbound?: { readonly awaited: Listener } | undefined;
}

/** Takes an error that no caller can catch. */
export type ErrorHandler = (error: unknown, event: object | undefined) => void;

/**
 * Calls every receiver, then throws what they threw. The first three have a
 * call site each: the engine inlines only at a site that sees few functions.
 */
export function deliver(
  receivers: readonly Receiver[],
  event: object,
  onError: ErrorHandler | undefined,
): void {
  const count = receivers.length;
  let called = 0;
  try {
    if (count === 0) return;
    const { listener: first } = receivers[called++]!;
    let result = first(event);
    if (result !== undefined) watch(result, event, onError);
    if (count === 1) return;
    const { listener: second } = receivers[called++]!;
    result = second(event);
    if (result !== undefined) watch(result, event, onError);
    while (called < count) {
      const { listener } = receivers[called++]!;
      result = listener(event);
      if (result !== undefined) watch(result, event, onError);
    }
  } catch (error) {
    throw deliverAfter(error, receivers.slice(called), event, onError);
  }
}

/** Goes on past a listener that threw, and returns the error to throw. */
function deliverAfter(
  error: unknown,
  receivers: readonly Receiver[],
  event: object,
  onError: ErrorHandler | undefined,
): unknown {
  const errors = [error];
  for (const { listener } of receivers) {
    try {
      watch(listener(event), event, onError);
    } catch (error) {
      errors.push(error);
    }
  }
  return failure(errors, event);
}

/**
 * Calls every receiver at once, awaits them all, then throws what they threw.
 * `onUnsent` tells that a bridge is among those that failed.
 */
export async function deliverAndWait(
  receivers: readonly Receiver[],
  event: object,
  onUnsent?: () => void,
): Promise<void> {
  const outcomes = await Promise.allSettled(
    receivers.map(async ({ listener, outbound }) =>
      await (outbound?.awaited ?? listener)(event)
    ),
  );
  const errors: unknown[] = [];
  outcomes.forEach((outcome, index) => {
    if (outcome.status === "fulfilled") return;
    errors.push(outcome.reason);
    if (receivers[index]!.outbound) onUnsent?.();
  });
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
