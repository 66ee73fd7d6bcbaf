import { isThenable } from "../checks.ts";
import { classOf, nameOf } from "../class_identity.ts";
import { combineErrors } from "../combine_errors.ts";
import type { Call } from "../services/sender.ts";
import type { AwaitedCall } from "./delivery.ts";
import type { Receiver } from "./listener_table.ts";

/** Takes an error that no caller can catch. */
export type ErrorHandler = (error: unknown, event: object | undefined) => void;

/** Calls every receiver, then throws what they threw. */
export function deliver(
  receivers: readonly Receiver[],
  event: object,
  call: Call,
): void {
  let errors: unknown[] | undefined;
  for (let index = 0; index < receivers.length; index++) {
    try {
      const result = callOne(receivers[index]!, event, call);
      if (result !== undefined) watch(result, event, call);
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
  call?: AwaitedCall,
): Promise<void> {
  const results = receivers.map((receiver) => {
    try {
      return callOne(receiver, event, call!);
    } catch (error) {
      return Promise.reject(error);
    }
  });
  if (!results.some(isThenable)) return;
  const errors: unknown[] = [];
  (await Promise.allSettled(results)).forEach((outcome, index) => {
    if (outcome.status === "fulfilled") return;
    errors.push(outcome.reason);
    if (receivers[index]!.outbound) call!.isUnsent = true;
  });
  if (errors.length > 0) throw failure(errors, event);
}

/** Awaits each receiver in turn, until one fails. */
export async function deliverInTurn(
  receivers: readonly Receiver[],
  event: object,
  call: AwaitedCall,
): Promise<void> {
  // Bridges go last: what has left the process cannot be rolled back.
  for (const isOutbound of [false, true]) {
    for (const receiver of receivers) {
      if (Boolean(receiver.outbound) !== isOutbound) continue;
      call.delivery.signal?.throwIfAborted();
      await callOne(receiver, event, call);
    }
  }
}

export function callOne(
  { listener, receive }: Receiver,
  event: object,
  call: Call,
): unknown {
  return receive === undefined ? listener(event) : receive(event, call);
}

/** Sends a rejection to `onError`, or else leaves it unhandled, to be seen. */
export function watch(result: unknown, event: object, call: Call): void {
  if (!isThenable(result)) return;
  const promise = Promise.resolve(result);
  const { onError } = call.sender.core.events;
  if (onError !== undefined) promise.catch((error) => onError(error, event));
}

function failure(errors: unknown[], event: object): unknown {
  return combineErrors(errors, `deliver ${nameOf(classOf(event))}`);
}
