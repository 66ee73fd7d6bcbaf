import type { BusCore } from "../shared_routers.ts";
import { checkKey, type ServiceKey } from "./key.ts";
import type { ServiceFactory } from "./resolver.ts";
import type { ServiceRef } from "./sender.ts";

export type Lifetime = "singleton" | "scoped" | "transient";

/** One way to get a service. */
export class Recipe {
  declare readonly key: ServiceKey;
  /** `async` is a singleton that `start` makes. */
  declare readonly kind: Lifetime | "async" | "alias" | "value";
  declare readonly create: ServiceFactory<unknown>;
  /** Whether the root has its one instance, or the value. */
  isMade = false;
  instance: unknown = undefined;
  /** While `create` runs: the recipe that asked for this one, or `null`. */
  neededBy: Recipe | null | undefined = undefined;

  constructor(
    key: ServiceKey,
    kind: Recipe["kind"],
    create: ServiceFactory<unknown>,
  ) {
    this.key = key;
    this.kind = kind;
    this.create = create;
  }

  keep(instance: unknown): void {
    this.instance = instance;
    this.isMade = true;
  }
}

/** The recipes of one key. Routes hold on to it, and so skip the look-up. */
export interface Slot {
  readonly registry: Registry;
  readonly key: ServiceKey;
  recipes: readonly Recipe[];
  last: Recipe | undefined;
}

/** What the root container shares with its scopes. */
export class Registry {
  readonly slots = new Map<ServiceKey, Slot>();
  /** The references that hold a singleton themselves. */
  readonly shortcuts: ServiceRef[] = [];
  /** The innermost recipe whose factory is running. */
  resolving: Recipe | null = null;
  /** Set once the container has a bus. */
  core: BusCore | undefined;
  declare readonly busSlot: Slot;
  readonly #owned = new WeakSet<object>();

  constructor(busKey: ServiceKey) {
    this.busSlot = this.slotOf(busKey);
  }

  slotOf(key: ServiceKey): Slot {
    let slot = this.slots.get(key);
    if (slot === undefined) {
      slot = { registry: this, key, recipes: [], last: undefined };
      this.slots.set(key, slot);
    }
    return slot;
  }

  /** Adds a recipe, and takes out the earlier ones of its key that `replaces` picks. */
  add(recipe: Recipe, replaces?: (earlier: Recipe) => boolean): void {
    checkKey(recipe.key, "register a service");
    const slot = this.slotOf(recipe.key);
    slot.recipes = [
      ...slot.recipes.filter((each) => !replaces?.(each)),
      recipe,
    ];
    slot.last = recipe;
    this.forgetShortcuts();
  }

  forgetShortcuts(): void {
    for (const ref of this.shortcuts.splice(0)) {
      ref.source = ref.instance = undefined;
    }
  }

  /** The host made a value, so the host disposes it. */
  addValue(
    key: ServiceKey,
    value: unknown,
    replaces: (earlier: Recipe) => boolean,
  ): void {
    const recipe = new Recipe(key, "value", () => value);
    recipe.keep(value);
    this.add(recipe, replaces);
    this.claim(value);
  }

  /**
   * True the first time for each object. A factory may pass on a service that
   * it did not make, which only its first owner may dispose.
   */
  claim(service: unknown): boolean {
    if (Object(service) !== service) return false;
    if (this.#owned.has(service as object)) return false;
    this.#owned.add(service as object);
    return true;
  }

  /** Forgets an owner, so that a factory may return the object again. */
  release(service: object): void {
    this.#owned.delete(service);
  }

  /** The recipes being resolved, outermost first. */
  chain(): Recipe[] {
    const chain: Recipe[] = [];
    for (let at = this.resolving; at; at = at.neededBy!) chain.unshift(at);
    return chain;
  }

  /** An error that names the chain of services that led to the key. */
  failure(key: ServiceKey, reason: string): Error {
    const names = [...this.chain().map((recipe) => recipe.key), key]
      .map(({ name }) => name || "(anonymous class)");
    return new Error(`Cannot resolve ${names.join(" -> ")}: ${reason}`);
  }
}
