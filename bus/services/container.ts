import type { Registration } from "../bus_interface.ts";
import { MessageBus } from "../message_bus.ts";
import { Disposer } from "./disposer.ts";
import { checkKey, type ServiceKey } from "./key.ts";
import { type Recipe, Registry } from "./registry.ts";
import type { ServiceFactory, ServiceResolver } from "./resolver.ts";

/** The recipes and instances of the root, or of one scope. */
export class Container implements ServiceResolver {
  readonly disposer: Disposer = new Disposer();
  readonly #root: Container;
  readonly #registry: Registry;
  readonly #recipes = new Map<ServiceKey, Recipe[]>();
  readonly #instances = new Map<Recipe, unknown>();
  #bus: MessageBus | undefined;
  #scopeBus: (MessageBus & Registration) | undefined;

  constructor(root?: Container) {
    this.#root = root ?? this;
    this.#registry = root ? root.#registry : new Registry();
  }

  get hasBus(): boolean {
    return this.#root.#bus !== undefined;
  }

  attach(bus: MessageBus): void {
    this.#bus = bus;
  }

  /** Removes what was added through the bus of this scope. */
  leaveBus(): void {
    this.#scopeBus?.dispose();
  }

  add(recipe: Recipe): void {
    checkKey(recipe.key, "register a service");
    // The host made a value, so the host disposes it.
    if (recipe.kind === "value") this.#registry.claim(recipe.value);
    const earlier = this.#recipes.get(recipe.key) ?? [];
    this.#recipes.set(recipe.key, [...earlier, recipe]);
  }

  get<T>(key: ServiceKey<T>): T {
    const recipe = this.#recipesOf(key).at(-1);
    if (recipe !== undefined) return this.#resolve(recipe) as T;
    throw this.#registry.failure(
      key,
      key === MessageBus as ServiceKey
        ? "no bus uses these services yet; call new MessageBus({ services })"
        : `${key.name} is not registered`,
    );
  }

  tryGet<T>(key: ServiceKey<T>): T | undefined {
    const recipe = this.#recipesOf(key).at(-1);
    return recipe && this.#resolve(recipe) as T;
  }

  getAll<T>(key: ServiceKey<T>): T[] {
    return this.#recipesOf(key).map((recipe) => this.#resolve(recipe) as T);
  }

  #recipesOf(key: ServiceKey): readonly Recipe[] {
    checkKey(key, "resolve a service");
    const root = this.#root;
    if (this.disposer.isDisposed || root.disposer.isDisposed) {
      throw this.#registry.failure(key, "the services are disposed");
    }
    const shared = root.#recipes.get(key);
    const own = this === root ? undefined : this.#recipes.get(key);
    if (shared && own) return [...shared, ...own];
    return own ?? shared ?? (key === MessageBus ? this.#busRecipes() : []);
  }

  #busRecipes(): Recipe[] {
    const value = this.#bus ?? (this.#scopeBus ??= this.#root.#bus
      ?.withServices({ get: (key: ServiceKey) => this.get(key) }));
    return value ? [{ key: MessageBus, kind: "value", value }] : [];
  }

  #resolve(recipe: Recipe): unknown {
    if (recipe.kind === "value") return recipe.value;
    if (recipe.kind === "alias") return this.#follow(recipe, recipe.target);
    if (recipe.kind === "transient") return this.#create(recipe, recipe.create);
    if (recipe.kind === "scoped" && this === this.#root) {
      throw this.#needsScope(recipe.key);
    }
    const owner = recipe.kind === "singleton" ? this.#root : this;
    if (!owner.#instances.has(recipe)) {
      owner.#instances.set(recipe, owner.#create(recipe, recipe.create));
    }
    return owner.#instances.get(recipe);
  }

  // Apart from #resolve, where a closure would allocate on every call.
  #follow(alias: Recipe, target: ServiceKey): unknown {
    return this.#within(alias, () => this.get(target));
  }

  #create(recipe: Recipe, create: ServiceFactory<unknown>): unknown {
    const service = this.#within(recipe, () => create(this));
    if (this.#registry.claim(service)) this.disposer.track(service);
    return service;
  }

  #within(recipe: Recipe, run: () => unknown): unknown {
    const { resolving } = this.#registry;
    if (resolving.includes(recipe)) {
      throw this.#registry.failure(recipe.key, "the dependency is circular");
    }
    resolving.push(recipe);
    try {
      return run();
    } finally {
      resolving.pop();
    }
  }

  #needsScope(key: ServiceKey): Error {
    const holder = this.#registry.resolving
      .findLast((recipe) => recipe.kind === "singleton");
    return this.#registry.failure(
      key,
      holder
        ? `the singleton ${holder.key.name} would outlive the scoped ${key.name}`
        : `${key.name} is scoped, so it needs createScope()`,
    );
  }
}
