import { isThenable } from "../checks.ts";
import { Owner } from "./owner.ts";
import { scopedStream } from "./scoped_stream.ts";

/** What is in flight on the bus of a scope, which the scope's services must outlast. */
export class Work {
  #count = 0;
  #after: (() => void) | undefined;
  #owner: Owner | undefined;
  #hasEnded = false;
  /** The promise last given out, which middleware may pass on as it is. */
  #counted: unknown;

  get isInFlight(): boolean {
    return this.#count > 0;
  }

  /** Made when it is needed, as few requests add to the bus. */
  get owner(): Owner {
    const owner = this.#owner ??= new Owner();
    // Work that outlasts its scope may still add to the bus.
    if (this.#hasEnded && this.#after === undefined) owner.end();
    return owner;
  }

  /** Removes what was added to the bus. */
  end(): void {
    const owner = this.#owner;
    this.#hasEnded = true;
    this.#owner = undefined;
    owner?.end();
  }

  /** Calls `then` once, as the last work leaves. */
  after(then: () => void): void {
    this.#after = then;
  }

  /** Counts a step, until it returns or its promise settles. */
  during<C, Context>(
    step: (message: object, call: C, context: Context) => unknown,
    message: object,
    call: C,
    context?: Context,
  ): unknown {
    this.#count++;
    let result: unknown;
    try {
      result = step(message, call, context!);
    } catch (error) {
      this.#leave();
      throw error;
    }
    if (!(result instanceof Promise) && isThenable(result)) {
      result = Promise.resolve(result);
    }
    if (!(result instanceof Promise) || result === this.#counted) {
      this.#leave();
      return result;
    }
    // The caller gets the new promise, so a rejection that it drops is still seen.
    return this.#counted = result.then((value) => {
      this.#leave();
      return value;
    }, (error) => {
      this.#leave();
      throw error;
    });
  }

  /** Counts a stream from now, since a response may first pull after the scope's end. */
  stream(
    open: () => AsyncIterable<unknown>,
    signal: AbortSignal,
  ): AsyncIterableIterator<unknown> {
    this.#count++;
    return scopedStream(open, signal, () => this.#leave());
  }

  #leave(): void {
    if (--this.#count > 0) return;
    const then = this.#after;
    this.#after = undefined;
    then?.();
  }
}
