import type { Registration } from "../bus_interface.ts";
import { registration } from "../registration.ts";

/** Keeps what is added through the bus of a scope, to remove it at the scope's end. */
export class Owner {
  #held: Set<() => void> | undefined;
  #hasEnded = false;

  protected get isClosed(): boolean {
    return this.#hasEnded;
  }

  /** Calls `end` at the scope's end, unless the result is disposed before. */
  atEnd(end: () => void, signal?: AbortSignal): Registration {
    if (this.isClosed) {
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
}
