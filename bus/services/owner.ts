import type { Registration } from "../bus_interface.ts";
import { isThenable } from "../checks.ts";
import { registration } from "../registration.ts";
import type { Step } from "./sender.ts";

/** What goes through the bus of a scope: what is added to it, and work in flight. */
export class Owner {
  #held: Set<() => void> | undefined;
  #hasEnded = false;
  #working = 0;
  #afterWork: (() => void) | undefined;

  get isWorking(): boolean {
    return this.#working > 0;
  }

  /** Calls `end` at the scope's end, unless the result is disposed before. */
  atEnd(end: () => void, signal?: AbortSignal): Registration {
    if (this.#hasEnded && this.#afterWork === undefined) {
      end();
      throw new Error("Cannot add to the bus: its scope is disposed");
    }
    const held = this.#held ??= new Set();
    held.add(end);
    return registration(() => held.delete(end), signal);
  }

  /** Gives a registration that also ends with the scope. */
  own(added: Registration, signal?: AbortSignal): Registration {
    const held = this.atEnd(() => added.dispose(), signal);
    return registration(() => {
      held.dispose();
      added.dispose();
    });
  }

  /** Removes what was added. */
  end(): void {
    this.#hasEnded = true;
    if (this.#held === undefined) return;
    for (const end of [...this.#held].reverse()) end();
    this.#held.clear();
  }

  /** Calls `then` once, as the last work leaves. Until then, work may add to the bus. */
  afterWork(then: () => void): void {
    this.#afterWork = then;
  }

  enter(): void {
    this.#working++;
  }

  leave(): void {
    if (--this.#working > 0) return;
    const then = this.#afterWork;
    this.#afterWork = undefined;
    then?.();
  }

  /** Counts a step as work, until it returns or its promise settles. */
  during<C>(step: Step<C>, message: object, call: C): unknown {
    this.enter();
    let result: unknown;
    try {
      result = step(message, call);
    } catch (error) {
      this.leave();
      throw error;
    }
    const isPromise = result instanceof Promise;
    if (!isPromise && !isThenable(result)) {
      this.leave();
      return result;
    }
    // The caller gets the new promise, so a rejection that it drops is still seen.
    return (isPromise ? result as Promise<unknown> : Promise.resolve(result))
      .then((value) => {
        this.leave();
        return value;
      }, (error) => {
        this.leave();
        throw error;
      });
  }
}
