import type { ServiceKey } from "./key.ts";
import type { ServiceFactory } from "./resolver.ts";

export type Lifetime = "singleton" | "scoped" | "transient";

/** One way to get a service. */
export type Recipe =
  & { readonly key: ServiceKey }
  & (
    | { readonly kind: Lifetime; readonly create: ServiceFactory<unknown> }
    | { readonly kind: "value"; readonly value: unknown }
    | { readonly kind: "alias"; readonly target: ServiceKey }
  );

/** What the root container shares with its scopes. */
export class Registry {
  /** The recipes being resolved, outermost first. Factories are synchronous. */
  readonly resolving: Recipe[] = [];
  readonly #owned = new WeakSet<object>();

  /**
   * True the first time for each object. A factory may pass on a service that
   * it did not make, which only its first owner may dispose.
   */
  claim(service: unknown): service is object {
    if (Object(service) !== service) return false;
    if (this.#owned.has(service as object)) return false;
    this.#owned.add(service as object);
    return true;
  }

  /** An error that names the chain of services that led to the key. */
  failure(key: ServiceKey, reason: string): Error {
    const chain = [...this.resolving.map((recipe) => recipe.key), key];
    const names = chain.map(({ name }) => name || "(anonymous class)");
    return new Error(`Cannot resolve ${names.join(" -> ")}: ${reason}`);
  }
}
