import type { Registration } from "./bus_interface.ts";

class Undo implements Registration {
  #undo: (() => void) | undefined;

  constructor(undo: () => void) {
    this.#undo = undo;
  }

  dispose(): void {
    const undo = this.#undo;
    this.#undo = undefined;
    undo?.();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** A registration that undoes itself once: when disposed, or on the signal. */
export function registration(
  undo: () => void,
  signal?: AbortSignal,
): Registration {
  if (signal === undefined) return new Undo(undo);
  const onAbort = () => result.dispose();
  const result = new Undo(() => {
    signal.removeEventListener("abort", onAbort);
    undo();
  });
  if (signal.aborted) result.dispose();
  else signal.addEventListener("abort", onAbort);
  return result;
}
