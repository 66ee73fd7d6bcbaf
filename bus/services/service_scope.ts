import { MessageBus } from "../message_bus.ts";
import type { Container } from "./container.ts";
import type { ServiceKey } from "./key.ts";
import type { ServiceResolver } from "./resolver.ts";

/** The services of one request. */
export interface ServiceScope
  extends ServiceResolver, Disposable, AsyncDisposable {
  /** The bus whose handlers get this scope's services. What is added through it ends with the scope. */
  readonly bus: MessageBus;
  /** Supplies a value to this scope alone. The scope does not dispose it. */
  value<T>(key: ServiceKey<T>, value: NoInfer<T>): this;
  /** Disposes what the scope made, in reverse order, as `using` does. */
  dispose(): void;
  /** Disposes what the scope made, in reverse order, as `await using` does. */
  disposeAsync(): Promise<void>;
}

export class Scope implements ServiceScope {
  readonly #container: Container;

  constructor(container: Container) {
    this.#container = container;
  }

  get bus(): MessageBus {
    return this.get(MessageBus);
  }

  value<T>(key: ServiceKey<T>, value: T): this {
    this.#container.add({ key, kind: "value", value });
    return this;
  }

  get<T>(key: ServiceKey<T>): T {
    return this.#container.get(key);
  }

  tryGet<T>(key: ServiceKey<T>): T | undefined {
    return this.#container.tryGet(key);
  }

  getAll<T>(key: ServiceKey<T>): T[] {
    return this.#container.getAll(key);
  }

  dispose(): void {
    this.#container.leaveBus();
    this.#container.disposer.dispose();
  }

  disposeAsync(): Promise<void> {
    this.#container.leaveBus();
    return this.#container.disposer.disposeAsync();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.disposeAsync();
  }
}
