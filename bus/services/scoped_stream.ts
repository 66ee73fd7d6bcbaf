import { ASYNC_DISPOSE, registration } from "../registration.ts";
import { abortableStream } from "../commands/abortable_stream.ts";

type Step = Promise<IteratorResult<unknown>>;

let dropped: FinalizationRegistry<() => void> | undefined;

/** A stream that tells once that its handler has stopped, or will never start. */
export function scopedStream(
  open: () => AsyncIterable<unknown>,
  signal: AbortSignal,
  onOver: () => void,
): AsyncIterableIterator<unknown> {
  let isOpen = false;
  const work = registration(() => {
    signal.removeEventListener("abort", leaveUnopened);
    // A service that keeps the stream would else keep its whole scope for ever.
    dropped!.unregister(work);
    onOver();
  });
  function leaveUnopened(): void {
    if (!isOpen) work.dispose();
  }

  const stream = abortableStream(() => {
    isOpen = true;
    try {
      return closingWith(open(), () => work.dispose());
    } catch (error) {
      work.dispose();
      throw error;
    }
  }, signal);
  const handle = new StreamHandle(stream, leaveUnopened);
  dropped ??= new FinalizationRegistry((close) => close());
  dropped.register(handle, () => {
    leaveUnopened();
    // Nobody is left to take a failure to close.
    stream.return(undefined).catch(() => {});
  }, work);
  if (signal.aborted) leaveUnopened();
  else signal.addEventListener("abort", leaveUnopened);
  return handle;
}

/** `abortableStream` calls `return` however the stream ends. */
function closingWith(
  items: AsyncIterable<unknown>,
  onClosed: () => void,
): AsyncIterable<unknown> {
  const iterator = items[Symbol.asyncIterator]();
  return {
    [Symbol.asyncIterator]: () => ({
      next: () => iterator.next(),
      async return() {
        try {
          await iterator.return?.();
        } finally {
          onClosed();
        }
        return { value: undefined, done: true };
      },
    }),
  };
}

/** What the reader holds. Nothing else does, so its collection tells that the reader is gone. */
class StreamHandle implements AsyncIterableIterator<unknown> {
  readonly #stream: AsyncGenerator<unknown>;
  readonly #onLeave: () => void;

  constructor(stream: AsyncGenerator<unknown>, onLeave: () => void) {
    this.#stream = stream;
    this.#onLeave = onLeave;
  }

  next(): Step {
    return this.#stream.next();
  }

  return(value?: unknown): Step {
    this.#onLeave();
    return this.#stream.return(value);
  }

  throw(error?: unknown): Step {
    this.#onLeave();
    return this.#stream.throw(error);
  }

  async [ASYNC_DISPOSE](): Promise<void> {
    await this.return();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
