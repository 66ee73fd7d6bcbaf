import type { NotifyOptions, Registration } from "../bus_interface.ts";
import {
  checkClass,
  checkFunction,
  checkSignal,
  describe,
  hasMethod,
  unexpected,
} from "../checks.ts";
import {
  classOf,
  lineageOf,
  type MessageClass,
  messageNameOf,
  nameOf,
} from "../class_identity.ts";
import { registration } from "../registration.ts";
import type { Call, Sender } from "../services/sender.ts";
import type { Stages } from "../shared_routers.ts";
import { type ErrorHandler, watch } from "./deliver.ts";
import { AwaitedCall } from "./delivery.ts";
import type { EventHandler } from "./event_handler.ts";
import { EventRoute } from "./event_route.ts";
import {
  ignore,
  type Listener,
  ListenerTable,
  type Receive,
  type Receiver,
  type Subscription,
} from "./listener_table.ts";
import { checkSource, Producer } from "./producer.ts";

export interface ListenOptions {
  readonly signal?: AbortSignal | undefined;
  /** Gets the registration before any producer starts, which may emit at once. */
  readonly onAdded?: (added: Registration) => void;
}

/** Takes events to their listeners. */
export class EventRouter {
  /** The routes in use, by class. `routeOf` makes one that is missing. */
  routes = new WeakMap<object, EventRoute>();
  readonly onError: ErrorHandler | undefined;
  /** The classes whose listeners are also in a derived class's route. */
  #bases = new WeakSet<MessageClass>();
  readonly #listeners: ListenerTable;
  readonly #producers = new Set<Producer>();
  readonly #stages: Stages;

  constructor(stages: Stages, onError: ErrorHandler | undefined) {
    this.#listeners = new ListenerTable(stages.mapper !== undefined);
    this.#stages = stages;
    this.onError = onError;
  }

  add(
    type: MessageClass,
    receiver: Receiver,
    { signal, onAdded }: ListenOptions,
  ): Registration {
    checkClass(type, "listen");
    const subscription = this.#listeners.add(type, receiver);
    this.#forgetRoutesTo(type);
    for (const producer of this.#producers) this.#join(producer, subscription);
    const added = registration(() => {
      this.#listeners.delete(subscription);
      this.#forgetRoutesTo(type);
      for (const producer of this.#producers) producer.leave(subscription);
    }, signal);
    onAdded?.(added);
    for (const producer of this.#producers) producer.startIfHeard();
    return added;
  }

  produce(type: MessageClass, source: unknown, sender: Sender): Registration {
    checkClass(type, "produce events");
    checkSource(type, source);
    const producer = new Producer(type, source, {
      next: (event) => this.#emit(type, event, sender),
      error: (error) => this.report(error, `produce ${nameOf(type)}`),
    });
    for (const listening of this.#listeners) this.#join(producer, listening);
    this.#producers.add(producer);
    producer.startIfHeard();
    return registration(() => {
      this.#producers.delete(producer);
      producer.stop();
    });
  }

  forgetRoutes(): void {
    this.routes = new WeakMap();
    this.#bases = new WeakSet();
  }

  /** Hands an error to `onError`, or else throws it. */
  fail(error: unknown, event: object | undefined): void {
    const { onError } = this;
    if (onError === undefined) throw error;
    onError(error, event);
  }

  /** Takes an error of work in the background. Left unhandled, it would end the process. */
  report(error: unknown, action: string): void {
    const { onError } = this;
    if (onError) onError(error, undefined);
    else console.error(`Cannot ${action}:`, error);
  }

  routeOf(type: MessageClass): EventRoute {
    let route = this.routes.get(type);
    if (route !== undefined) return route;
    route = new EventRoute(type, this.#listeners.matching(type), this.#stages);
    this.routes.set(type, route);
    for (const base of lineageOf(type).slice(1)) this.#bases.add(base);
    return route;
  }

  /** What `notifyAsync` does. */
  async notifyAsync(
    event: object,
    sender: Sender,
    { serial = false, signal, id }: NotifyOptions,
  ): Promise<void> {
    checkEvent(event);
    checkSignal(signal ?? undefined, "notify");
    if (id !== undefined && (typeof id !== "string" || id === "")) {
      throw unexpected(id, "notify", "an id that is text and not empty");
    }
    const call = new AwaitedCall(sender, { signal, id }, serial);
    signal?.throwIfAborted();
    try {
      await sender.run(this.routeOf(classOf(event)).awaited, event, call);
    } catch (error) {
      // No `onError` may let a sender believe that its event is stored, or
      // that the listeners of a cancelled one have done their work.
      if (serial || call.isUnsent || signal?.aborted) throw error;
      this.fail(error, event);
    }
  }

  #emit(type: MessageClass, event: object, sender: Sender): void {
    try {
      checkEvent(event);
      // Types are structural, so a source may emit mere look-alikes.
      const route = this.routeOf(event instanceof type ? classOf(event) : type);
      watch(sender.run(route.notify, event, sender), event, sender);
    } catch (error) {
      // No caller is there to catch it, and rxjs reports a throw as uncaught.
      this.fail(error, event);
    }
  }

  #join(producer: Producer, subscription: Subscription): void {
    if (this.#listeners.overlap(subscription.type, producer.type)) {
      producer.join(subscription);
    }
  }

  // A listener that comes and goes with each request must not slow the
  // classes that it has nothing to do with.
  #forgetRoutesTo(type: MessageClass): void {
    if (
      this.#bases.has(type) ||
      (this.#stages.mapper && messageNameOf(type) !== undefined)
    ) {
      this.forgetRoutes();
    } else this.routes.delete(type);
  }
}

export function checkEvent(event: unknown): void {
  if (typeof event === "object" && event !== null) return;
  throw new TypeError(
    `Cannot notify ${describe(event)}: an event must be an object`,
  );
}

/** Takes what `on` does: a function, or an `EventHandler`. */
export function receiverOf(given: unknown): Receiver {
  if (typeof given !== "function" && hasMethod(given, "handle")) {
    return handling(() => given);
  }
  checkFunction(given, "listen");
  return { listener: given as Listener };
}

/** A handler may use its scope after `notify` has returned, so it counts as work. */
export function handling(handlerOf: (call: Call) => unknown): Receiver {
  const step: Receive = (event, call) =>
    (handlerOf(call) as EventHandler<object>).handle(event, call.context);
  return {
    listener: ignore,
    receive: (event, call) => call.sender.run(step, event, call),
  };
}
