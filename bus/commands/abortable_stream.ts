import { idleContext } from "./idle_context.ts";

type Stream = AsyncGenerator<unknown>;

/**
 * Pulls a stream item by item, and closes it as soon as the signal aborts. An
 * abort also rejects a pull that the handler keeps waiting; `return` then
 * still waits for the handler to stop.
 */
export function abortableStream(
  open: () => AsyncIterable<unknown>,
  signal: AbortSignal,
): Stream {
  const waiting = new Set<(reason: unknown) => void>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let hasGivenUp = false;
  const stream = pull(open, signal, () => {
    if (waiting.size === 0) return;
    // One turn lets a handler that heeds the signal run its `finally` first.
    timer = setTimeout(() => {
      hasGivenUp = true;
      for (const reject of waiting) reject(signal.reason);
    });
  });
  if (signal === idleContext().signal) return stream;
  const next = stream.next.bind(stream);
  stream.next = () =>
    new Promise((resolve, reject) => {
      if (hasGivenUp) return resolve({ value: undefined, done: true });
      const leave = () => {
        waiting.delete(reject);
        if (waiting.size === 0) clearTimeout(timer);
      };
      waiting.add(reject);
      const step = next();
      step.then(leave, leave);
      step.then(resolve, reject);
    });
  return stream;
}

async function* pull(
  open: () => AsyncIterable<unknown>,
  signal: AbortSignal,
  onAbort: () => void,
): Stream {
  signal.throwIfAborted();
  const iterator = open()[Symbol.asyncIterator]();
  let closing: Promise<unknown> | undefined;
  const close = () => closing ??= (async () => await iterator.return?.())();
  const abort = () => {
    onAbort();
    // A failure to close reaches the reader's next pull, through `finally`.
    close().catch(() => {});
  };
  signal.addEventListener("abort", abort);
  try {
    while (true) {
      signal.throwIfAborted();
      const step = await iterator.next();
      signal.throwIfAborted();
      if (step.done) return;
      yield step.value;
    }
  } finally {
    signal.removeEventListener("abort", abort);
    await close();
  }
}
