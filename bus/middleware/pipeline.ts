import type { Registration } from "../bus_interface.ts";
import { checkClass, checkFunction } from "../checks.ts";
import { lineageOf, type MessageClass } from "../class_identity.ts";
import { registration } from "../registration.ts";
import type { Middleware, MiddlewareContext } from "./middleware.ts";
import { untilClosed, untilSettled } from "./until_end.ts";

/** The middleware of a bus, in the order of `use`. */
export class Pipeline {
  readonly #entries = new Set<{ type: MessageClass; wrap: Middleware }>();
  readonly #onChange: () => void;
  #chains = new WeakMap<MessageClass, Middleware[]>();

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  add(type: MessageClass, wrap: Middleware): Registration {
    checkClass(type, "use middleware");
    checkFunction(wrap, "use middleware");
    const entry = { type, wrap };
    this.#entries.add(entry);
    this.#changed();
    return registration(() => {
      this.#entries.delete(entry);
      this.#changed();
    });
  }

  chainFor(type: MessageClass): readonly Middleware[] {
    let chain = this.#chains.get(type);
    if (chain === undefined) {
      const lineage = lineageOf(type);
      chain = [...this.#entries]
        .filter((entry) => lineage.includes(entry.type))
        .map((entry) => entry.wrap);
      this.#chains.set(type, chain);
    }
    return chain;
  }

  #changed(): void {
    this.#chains = new WeakMap();
    this.#onChange();
  }
}

/**
 * Runs a chain around `last`. `keepStyle` sees what each middleware returns,
 * so the one outside it can rely on its `next`.
 */
export function runChain(
  chain: readonly Middleware[],
  message: object,
  context: MiddlewareContext,
  last: () => unknown,
  keepStyle: (run: () => unknown) => unknown,
): unknown {
  function runFrom(index: number): unknown {
    const wrap = chain[index];
    if (wrap === undefined) return last();
    const rest = () => runFrom(index + 1);
    return keepStyle(() =>
      wrap(message, (onEnd) => {
        if (onEnd === undefined) return rest();
        return context.method === "executeStream"
          ? untilClosed(rest, context.signal, onEnd)
          : untilSettled(rest, onEnd);
      }, context)
    );
  }
  return runFrom(0);
}
