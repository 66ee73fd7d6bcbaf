/** Pulls a stream item by item, and closes it as soon as the signal aborts. */
export async function* abortableStream(
  open: () => AsyncIterable<unknown>,
  signal: AbortSignal,
): AsyncGenerator<unknown> {
  signal.throwIfAborted();
  const iterator = open()[Symbol.asyncIterator]();
  let closing: Promise<unknown> | undefined;
  const close = () => closing ??= (async () => await iterator.return?.())();
  // A failure to close reaches the reader's next pull, through `finally`.
  const onAbort = () => void close().catch(() => {});
  signal.addEventListener("abort", onAbort);
  try {
    while (true) {
      const step = await iterator.next();
      signal.throwIfAborted();
      if (step.done) return;
      yield step.value;
      signal.throwIfAborted();
    }
  } finally {
    signal.removeEventListener("abort", onAbort);
    await close();
  }
}
