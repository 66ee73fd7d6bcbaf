import type { Registration } from "../bus_interface.ts";
import { checkClass, checkFunction } from "../checks.ts";
import { type MessageClass, nameOf } from "../class_identity.ts";
import type { AnyCommand, ReturnOf } from "../commands/command.ts";
import type { HandlerContext } from "../commands/handler.ts";
import { requireStyle } from "../commands/style.ts";
import type { EventObservable, EventProducer } from "../events/event_source.ts";
import { checkSource, openSource } from "../events/producer.ts";
import type { MessageBus } from "../message_bus.ts";
import { Container } from "./container.ts";
import { checkKey, type ServiceKey } from "./key.ts";
import type { Lifetime } from "./registry.ts";
import type { ServiceFactory, ServiceResolver } from "./resolver.ts";
import type { ServiceProvider } from "./service_provider.ts";
import { Scope, type ServiceScope } from "./service_scope.ts";

/**
 * A container that makes services when they are first needed, handlers and
 * event producers among them. `MessageBus` is the key of the bus.
 *
 * @example
 * ```ts
 * import { Command, MessageBus, Services } from "@talaria/kit";
 * import { assertEquals } from "@std/assert";
 *
 * class CountItems extends Command<number> {}
 * class Cart {
 *   items = ["tea"];
 * }
 * class Counter {
 *   constructor(readonly cart: Cart) {}
 *   execute(): number {
 *     return this.cart.items.length;
 *   }
 * }
 *
 * const services = new Services()
 *   .singleton(Cart, () => new Cart())
 *   .singleton(Counter, (s) => new Counter(s.get(Cart)))
 *   .handler(CountItems, Counter);
 * assertEquals(new MessageBus({ services }).execute(CountItems), 1);
 * ```
 */
export class Services
  implements ServiceResolver, ServiceProvider<ServiceKey>, AsyncDisposable {
  readonly #container = new Container();
  readonly #handlers = new Map<MessageClass, ServiceKey>();
  readonly #producers: [MessageClass, ServiceKey][] = [];
  #producing: Registration[] = [];

  /** Registers a service that is made once. */
  singleton<T>(key: ServiceKey<T>, create: ServiceFactory<NoInfer<T>>): this {
    return this.#add("singleton", key, create);
  }

  /** Registers a service that is made once for each scope. */
  scoped<T>(key: ServiceKey<T>, create: ServiceFactory<NoInfer<T>>): this {
    return this.#add("scoped", key, create);
  }

  /** Registers a service that is made each time that it is asked for. */
  transient<T>(key: ServiceKey<T>, create: ServiceFactory<NoInfer<T>>): this {
    return this.#add("transient", key, create);
  }

  /** Supplies a value that the host made. The container does not dispose it. */
  value<T>(key: ServiceKey<T>, value: NoInfer<T>): this {
    this.#container.add({ key, kind: "value", value });
    return this;
  }

  /** Lets the service of `target` also serve as `key`, with its own lifetime. */
  alias<T>(key: ServiceKey<T>, target: ServiceKey<NoInfer<T>>): this {
    checkKey(target, "register an alias");
    this.#container.add({ key, kind: "alias", target });
    return this;
  }

  /** Makes the service of `key` the handler of a command class. */
  handler<C extends AnyCommand>(
    type: MessageClass<C>,
    key: NoInfer<
      ServiceKey<
        { execute: (command: C, context: HandlerContext) => ReturnOf<C> }
      >
    >,
  ): this {
    this.#checkWiring(type, key, "register a handler");
    requireStyle(type, "handle");
    if (this.#handlers.has(type)) {
      throw new Error(
        `Cannot handle ${nameOf(type)}: it already has a handler`,
      );
    }
    this.#handlers.set(type, key);
    return this;
  }

  /** Makes the service of `key` a source of events, once anyone listens. */
  producer<E extends object>(
    type: MessageClass<E>,
    key: NoInfer<ServiceKey<EventObservable<E> | EventProducer<E>>>,
  ): this {
    this.#checkWiring(type, key, "register a producer");
    this.#producers.push([type, key]);
    return this;
  }

  /** The service registered last for the key. It throws where there is none. */
  get<T>(key: ServiceKey<T>): T {
    return this.#container.get(key);
  }

  /** As `get`, but `undefined` where there is none. */
  tryGet<T>(key: ServiceKey<T>): T | undefined {
    return this.#container.tryGet(key);
  }

  /** Every service of the key, in the order of registration. */
  getAll<T>(key: ServiceKey<T>): T[] {
    return this.#container.getAll(key);
  }

  /** Opens a scope, for one request. Dispose it at the request's end. */
  createScope(): ServiceScope {
    return new Scope(new Container(this.#container));
  }

  /** The command classes, each with the key of its handler. */
  get handlers(): Iterable<readonly [MessageClass, ServiceKey]> {
    return this.#handlers.entries();
  }

  /** Called by the one bus that is made with these services. */
  attach(bus: MessageBus): void {
    if (this.#container.hasBus) {
      throw new Error("Cannot use the services: another bus already does");
    }
    this.#container.attach(bus);
    this.#producing = this.#producers.map(([type, key]) =>
      bus.produce(type, {
        produce: (context) => {
          const source = this.get(key);
          checkSource(type, source);
          return openSource(source, context);
        },
      })
    );
  }

  /** Stops the producers, then disposes what was made, in reverse order. */
  dispose(): void {
    this.#stopProducers();
    this.#container.disposer.dispose();
  }

  /** As `dispose`, but it awaits each `Symbol.asyncDispose`. */
  disposeAsync(): Promise<void> {
    this.#stopProducers();
    return this.#container.disposer.disposeAsync();
  }

  /** Calls `dispose`, for `using`. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  /** Calls `disposeAsync`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.disposeAsync();
  }

  #add(kind: Lifetime, key: ServiceKey, create: ServiceFactory<unknown>): this {
    checkFunction(create, `register a ${kind} service`);
    this.#container.add({ key, kind, create });
    return this;
  }

  #checkWiring(type: MessageClass, key: ServiceKey, action: string): void {
    checkClass(type, action);
    checkKey(key, action);
    if (!this.#container.hasBus) return;
    throw new Error(
      `Cannot ${action} for ${nameOf(type)}: the bus is already made; ` +
        "register it earlier, or on the bus",
    );
  }

  #stopProducers(): void {
    for (const producing of this.#producing) producing.dispose();
  }
}
