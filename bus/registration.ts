import type { Registration } from "./bus_interface.ts";

// Where the engine lacks these symbols, a bundler's `using` looks for the
// registered ones.
export const DISPOSE: typeof Symbol.dispose = /* @__PURE__ */ wellKnown(
  "dispose",
);
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  /* @__PURE__ */ wellKnown("asyncDispose");

function wellKnown<Name extends "dispose" | "asyncDispose">(
  name: Name,
): SymbolConstructor[Name] {
  return Symbol[name] ?? Symbol.for(`Symbol.${name}`);
}

/**
 * Gives a class with `[Symbol.dispose]` the stand-ins too. With those as its
 * keys, a bundler would keep the class where nothing uses it.
 */
export function addStandIns(
  prototype:
    & { dispose(): void; disposeAsync(): Promise<void> }
    & Partial<Disposable & AsyncDisposable>,
): void {
  prototype[DISPOSE] ??= prototype.dispose;
  prototype[ASYNC_DISPOSE] ??= prototype.disposeAsync;
}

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

  [DISPOSE](): void {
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
