import { isThenable } from "../checks.ts";
import { Owner } from "./owner.ts";
import { scopedStream } from "./scoped_stream.ts";
import type { Step } from "./sender.ts";

/** What is in flight on the bus of a scope, which the scope's services must outlast. */
export class Work {
  #count = 0;
  #after: (() => void) | undefined;
  #owner: Owner | undefined;
  #hasEnded = false;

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
  during<C>(step: Step<C>, message: object, call: C): unknown {
    this.#count++;
    let result: unknown;
    try {
      result = step(message, call);
    } catch (error) {
      this.#leave();
      throw error;
    }
    if (!(result instanceof Promise)) {
      if (!isThenable(result)) {
        this.#leave();
        return result;
      }
      result = Promise.resolve(result);
    }
    // The caller gets the new promise, so a rejection that it drops is still seen.
    return (result as Promise<unknown>).then((value) => {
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
