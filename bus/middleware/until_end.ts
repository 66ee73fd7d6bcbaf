import { isThenable } from "../checks.ts";
import type { Outcome } from "./middleware.ts";

type OnEnd = (outcome: Outcome) => void;

/** Runs a call, and reports when it or the promise it returns has ended. */
export function untilSettled(run: () => unknown, onEnd: OnEnd): unknown {
  let result: unknown;
  try {
    result = run();
  } catch (error) {
    onEnd({ ok: false, error });
    throw error;
  }
  if (!isThenable(result)) {
    onEnd({ ok: true });
    return result;
  }
  return Promise.resolve(result).then((value) => {
    onEnd({ ok: true });
    return value;
  }, (error) => {
    onEnd({ ok: false, error });
    throw error;
  });
}

/** Passes a stream on, and reports when it has closed. */
export async function* untilClosed(
  open: () => unknown,
  signal: AbortSignal,
  onEnd: OnEnd,
): AsyncGenerator<unknown> {
  let failure: Outcome | undefined;
  try {
    yield* open() as AsyncIterable<unknown>;
  } catch (error) {
    failure = { ok: false, error };
    throw error;
  } finally {
    // An abort closes the stream from outside, just as `break` does.
    if (signal.aborted) failure ??= { ok: false, error: signal.reason };
    onEnd(failure ?? { ok: true });
  }
}
