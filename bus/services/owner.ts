import type { Registration } from "../bus_interface.ts";
import { registration } from "../registration.ts";

/** Keeps what is added through the bus of a scope, to remove it at the scope's end. */
export class Owner {
  readonly #held = new Set<() => void>();
  #hasEnded = false;

  /** Calls `end` at the scope's end, unless the result is disposed before. */
  atEnd(end: () => void, signal?: AbortSignal): Registration {
    if (this.#hasEnded) {
      end();
      throw new Error("Cannot add to the bus: its scope is disposed");
    }
    this.#held.add(end);
    return registration(() => this.#held.delete(end), signal);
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
    for (const end of [...this.#held].reverse()) end();
    this.#held.clear();
  }
}
