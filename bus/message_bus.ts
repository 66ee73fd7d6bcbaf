import { Observable } from "rxjs";
import type {
  AbortOptions,
  Bus,
  EventBufferOptions,
  Registration,
} from "./bus_interface.ts";
import {
  checkClass,
  checkFunction,
  checkSignal,
  isThenable,
} from "./checks.ts";
import { classOf, type MessageClass } from "./class_identity.ts";
import type {
  AnyCommand,
  AsyncCommand,
  Command,
  StreamCommand,
} from "./commands/command.ts";
import type { CommandRouter } from "./commands/command_router.ts";
import type { Handler, HandlerContext } from "./commands/handler.ts";
import { idleContext } from "./commands/idle_context.ts";
import { noCommand } from "./commands/invoke.ts";
import { checkReturn } from "./commands/style.ts";
import { deliver } from "./events/deliver.ts";
import { EventBuffer } from "./events/event_buffer.ts";
import { checkEvent, type EventRouter } from "./events/event_router.ts";
import type { EventObservable, EventProducer } from "./events/event_source.ts";
import type { Listener } from "./events/listener_table.ts";
import type { Middleware, MiddlewareFor } from "./middleware/middleware.ts";
import type { MessageBusOptions } from "./options.ts";
import { Owner } from "./services/owner.ts";
import type { Sender } from "./services/sender.ts";
import type { ServiceProvider } from "./services/service_provider.ts";
import { BusCore, CORES } from "./shared_routers.ts";

/** @ignore Documented by rxjs, which `deno doc --lint` takes for private. */
type RxObservable<E> = Observable<E>;

/** What `withServices` gives to the constructor. */
interface ScopeOptions extends MessageBusOptions {
  readonly core?: BusCore;
  readonly owner?: Owner;
}

/**
 * Takes each command to its one handler, and each event to its listeners.
 *
 * @example
 * ```ts
 * import { Command, MessageBus } from "@talaria/kit";
 * import { assertEquals } from "@std/assert";
 *
 * class Ship extends Command {}
 * class Shipped {
 *   constructor(readonly id: string) {}
 * }
 *
 * const bus = new MessageBus();
 * const shipped: string[] = [];
 * bus.on(Shipped, (event) => shipped.push(event.id));
 * bus.handle(Ship, () => bus.notify(new Shipped("1")));
 * bus.execute(Ship);
 * assertEquals(shipped, ["1"]);
 * ```
 */
export class MessageBus implements Bus {
  readonly #core: BusCore;
  readonly #commands: CommandRouter;
  readonly #events: EventRouter;
  readonly #sender: Sender;
  readonly #owner: Owner | undefined;
  readonly #idle = idleContext();

  /** Makes a bus with no handlers but those of its services. */
  constructor(options: MessageBusOptions = {}) {
    const { services, core, owner }: ScopeOptions = options;
    if (services !== undefined) checkFunction(services?.get, "use services");
    this.#core = core ?? new BusCore(options);
    this.#owner = owner;
    this.#commands = this.#core.commands;
    this.#events = this.#core.events;
    this.#sender = { bus: this, services };
    CORES.set(this, this.#core);
    services?.attach?.(this);
  }

  /** Registers the one handler of a command class. */
  handle<C extends AnyCommand>(
    type: MessageClass<C>,
    handler: NoInfer<Handler<C>>,
  ): Registration {
    return this.#own(this.#commands.handle(type, handler));
  }

  /** Runs a synchronous command, or a class that takes no arguments. */
  execute<Result>(
    command: Command<Result> | (new () => Command<Result>),
  ): Result {
    const direct = this.#commands.directSync.get(command?.constructor);
    if (direct === undefined) {
      return this.#commands
        .dispatch(command, "sync", this.#idle, this.#sender) as Result;
    }
    const result = direct(command, this.#idle);
    if (typeof result === "object" && isThenable(result)) {
      checkReturn(result, classOf(command), "sync", "handler");
    }
    return result as Result;
  }

  /** Runs an asynchronous command. It rejects, and never throws. */
  executeAsync<Result>(
    command: AsyncCommand<Result> | (new () => AsyncCommand<Result>),
    options?: AbortOptions,
  ): Promise<Result> {
    // Every branch here shows in the benchmark, so `null` is left to the catch.
    try {
      const direct = this.#commands.directAsync.get(command.constructor);
      let context = this.#idle;
      if (options !== undefined) {
        context = this.#contextFor(options);
        if (direct !== undefined) context.signal.throwIfAborted();
      }
      if (direct === undefined) {
        return this.#commands
          .dispatch(command, "async", context, this.#sender) as Promise<Result>;
      }
      const result = direct(command, context);
      return result instanceof Promise
        ? result
        : checkReturn(result, classOf(command), "async", "handler") as Promise<
          Result
        >;
    } catch (error) {
      return Promise.reject(command ? error : noCommand(command));
    }
  }

  /** Runs a stream command. The handler starts when the first item is pulled. */
  executeStream<Item>(
    command: StreamCommand<Item> | (new () => StreamCommand<Item>),
    options?: AbortOptions,
  ): AsyncIterableIterator<Item> {
    const context = this.#contextFor(options);
    const items = this.#commands
      .dispatch(command, "stream", context, this.#sender);
    return items as AsyncIterableIterator<Item>;
  }

  /** Tells whether a command, or a command class, has a handler. */
  canHandle(command: AnyCommand | MessageClass<AnyCommand>): boolean {
    return this.#commands.canHandle(command);
  }

  /** Asks the handler: false with none, true where it has no `canExecute`. */
  canExecute(command: AnyCommand | (new () => AnyCommand)): boolean {
    return this.#commands.canExecute(command, this.#sender);
  }

  /** Calls the listeners of the event's class and of its base classes. */
  notify(event: object): void {
    if (typeof event !== "object" || event === null) checkEvent(event);
    const events = this.#events;
    const direct = events.direct.get(event.constructor);
    try {
      if (direct === undefined) events.send(event, this);
      else deliver(direct, event, events.onError);
    } catch (error) {
      events.fail(error, event);
    }
  }

  /** Calls the listeners as `notify` does, and awaits them all. */
  async notifyAsync(event: object): Promise<void> {
    checkEvent(event);
    let isUnsent = false;
    try {
      await this.#events
        .sendAndWait(event, this, undefined, () => isUnsent = true);
    } catch (error) {
      // No `onError` may let a publisher believe that its event is stored.
      if (isUnsent) throw error;
      this.#events.fail(error, event);
    }
  }

  /** Listens to a class of events and to the classes derived from it. */
  on<E extends object>(
    type: MessageClass<E>,
    listener: (event: E) => unknown,
    options?: AbortOptions,
  ): Registration {
    const signal = options?.signal ?? undefined;
    checkSignal(signal, "listen");
    const added = this.#events.on(type, listener as Listener, { signal });
    return this.#own(added, signal);
  }

  /** The events of a class and of those derived from it, as an Observable. */
  observe<E extends object>(
    type: MessageClass<E>,
  ): RxObservable<E> {
    checkClass(type, "observe");
    return new Observable((subscriber) => {
      const held = this.#owner?.atEnd(() => subscriber.complete());
      subscriber.add(() => held?.dispose());
      this.#events.on(type, (event) => subscriber.next(event as E), {
        onAdded: (added) => subscriber.add(() => added.dispose()),
      });
    });
  }

  /** Buffers events from now on, for reading with `for await`. */
  events<E extends object>(
    type: MessageClass<E>,
    options: EventBufferOptions = {},
  ): AsyncIterableIterator<E> & Registration {
    const buffer = new EventBuffer(this.#events, type, options, this.#owner);
    return buffer as AsyncIterableIterator<E> & Registration;
  }

  /** Adds an outside source of events, subscribed while anyone listens. */
  produce<E extends object>(
    type: MessageClass<E>,
    source: NoInfer<EventObservable<E> | EventProducer<E>>,
  ): Registration {
    return this.#own(this.#events.produce(type, source, this));
  }

  /** Wraps every command and event. The first middleware is the outermost. */
  use(middleware: Middleware): Registration;
  /** Wraps the messages of one class and of the classes derived from it. */
  use<M extends object>(
    type: MessageClass<M>,
    middleware: NoInfer<MiddlewareFor<M>>,
  ): Registration;
  use(...args: unknown[]): Registration {
    const [type, middleware] = args.length === 1 ? [Object, ...args] : args;
    return this.#own(
      this.#core.pipeline.add(type as MessageClass, middleware as Middleware),
    );
  }

  /**
   * A bus that shares all with this one, but resolves handlers from another
   * provider: a container's scope, for one request. Disposing it removes all
   * that was added through it.
   */
  withServices<Key>(services: ServiceProvider<Key>): MessageBus & Registration {
    const owner = new Owner();
    const options: ScopeOptions = { services, core: this.#core, owner };
    const dispose = () => owner.end();
    return Object.assign(new MessageBus(options), {
      dispose,
      [Symbol.dispose]: dispose,
    });
  }

  #own(added: Registration, signal?: AbortSignal): Registration {
    return this.#owner?.own(added, signal) ?? added;
  }

  #contextFor(options: AbortOptions | undefined): HandlerContext {
    const signal = options?.signal;
    if (!signal) return this.#idle;
    checkSignal(signal, "execute");
    return { signal };
  }
}
