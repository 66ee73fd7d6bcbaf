import type { Bus, Registration } from "../bus_interface.ts";
import { checkClass, checkFunction, describe } from "../checks.ts";
import {
  classOf,
  lineageOf,
  type MessageClass,
  type MessageMapper,
  messageNameOf,
  nameOf,
} from "../class_identity.ts";
import { idleContext } from "../commands/idle_context.ts";
import { type Pipeline, runChain } from "../middleware/pipeline.ts";
import { registration } from "../registration.ts";
import type { Telemetry } from "../telemetry/telemetry.ts";
import {
  deliver,
  deliverAndWait,
  type ErrorHandler,
  type Receiver,
  watch,
} from "./deliver.ts";
import {
  isRemoved,
  type Listener,
  ListenerTable,
  type Outbound,
  type Subscription,
} from "./listener_table.ts";
import { checkSource, Producer } from "./producer.ts";

interface ListenOptions {
  readonly signal?: AbortSignal | undefined;
  /** Gets the registration before any producer starts, which may emit at once. */
  readonly onAdded?: (added: Registration) => void;
  readonly outbound?: Outbound;
}

/** Takes events to their listeners. */
export class EventRouter {
  /** Receivers of the classes that nothing wraps: the bus calls these itself. */
  direct = new WeakMap<object, readonly Receiver[]>();
  readonly onError: ErrorHandler | undefined;
  // A route is never changed, so a delivery misses listeners added during it.
  #routes = new WeakMap<MessageClass, readonly Receiver[]>();
  /** The classes whose listeners are also in a derived class's route. */
  #bases = new WeakSet<MessageClass>();
  readonly #listeners: ListenerTable;
  readonly #producers = new Set<Producer>();
  readonly #pipeline: Pipeline;
  readonly #mapper: MessageMapper | undefined;
  readonly #telemetry: Telemetry | undefined;

  constructor(
    pipeline: Pipeline,
    mapper: MessageMapper | undefined,
    telemetry: Telemetry | undefined,
    onError: ErrorHandler | undefined,
  ) {
    this.#listeners = new ListenerTable(mapper !== undefined);
    this.#pipeline = pipeline;
    this.#mapper = mapper;
    this.#telemetry = telemetry;
    this.onError = onError;
  }

  on(
    type: MessageClass,
    listener: Listener,
    { signal, onAdded, outbound }: ListenOptions,
  ): Registration {
    checkClass(type, "listen");
    checkFunction(listener, "listen");
    const subscription = this.#listeners.add(type, listener, outbound);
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

  produce(type: MessageClass, source: unknown, bus: Bus): Registration {
    checkClass(type, "produce events");
    checkSource(type, source);
    const producer = new Producer(type, source, {
      next: (event) => this.#emit(type, event, bus),
      error: (error) => {
        if (this.onError) this.onError(error, undefined);
        // An unhandled error would end the process, and its subscribers too.
        else console.error(`Cannot produce ${nameOf(type)}:`, error);
      },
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
    this.#routes = new WeakMap();
    this.#bases = new WeakSet();
    this.direct = new WeakMap();
  }

  /** Hands an error to `onError`, or else throws it. */
  fail(error: unknown, event: object | undefined): void {
    const { onError } = this;
    if (onError === undefined) throw error;
    onError(error, event);
  }

  /** Delivers through telemetry and middleware. It throws what listeners do. */
  send(event: object, bus: Bus, type: MessageClass = classOf(event)): void {
    const receivers = this.#routeOf(type);
    const run = () => deliver(receivers, event, this.onError);
    watch(this.#wrapped(run, event, type, "notify", bus), event, this.onError);
  }

  /**
   * As `send`, but it awaits the listeners. A bridge passes its own listener
   * as `except`, so that an event that came in does not go out again.
   */
  sendAndWait(
    event: object,
    bus: Bus,
    except?: Listener,
    onUnsent?: () => void,
  ): Promise<unknown> {
    const type = classOf(event);
    const receivers = except === undefined
      ? this.#routeOf(type)
      : this.#receiversOf(type, except);
    const run = () => deliverAndWait(receivers, event, onUnsent);
    return toPromise(() => this.#wrapped(run, event, type, "notifyAsync", bus));
  }

  /** Whether a class has a listener besides `except`. */
  isHeard(type: MessageClass, except?: Listener): boolean {
    return this.#listeners.matching(type)
      .some(({ listener }) => listener !== except);
  }

  #wrapped(
    last: () => unknown,
    event: object,
    type: MessageClass,
    method: "notify" | "notifyAsync",
    bus: Bus,
  ): unknown {
    const chain = this.#pipeline.chainFor(type);
    const { signal } = idleContext();
    const run = chain.length === 0 ? last : () =>
      runChain(
        chain,
        event,
        { method, name: nameOf(type), signal, bus },
        last,
        method === "notify" ? (next) => next() : toPromise,
      );
    return (this.#telemetry?.wrap(run, event, method, bus, signal) ?? run)();
  }

  #emit(type: MessageClass, event: object, bus: Bus): void {
    try {
      checkEvent(event);
      // Types are structural, so a source may emit mere look-alikes.
      this.send(event, bus, event instanceof type ? classOf(event) : type);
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
      (this.#mapper && messageNameOf(type) !== undefined)
    ) {
      this.forgetRoutes();
    } else if (this.#routes.delete(type)) this.direct.delete(type);
  }

  #routeOf(type: MessageClass): readonly Receiver[] {
    let receivers = this.#routes.get(type);
    if (receivers !== undefined) return receivers;
    receivers = this.#receiversOf(type);
    this.#routes.set(type, receivers);
    for (const base of lineageOf(type).slice(1)) this.#bases.add(base);
    if (!this.#telemetry && this.#pipeline.chainFor(type).length === 0) {
      this.direct.set(type, receivers);
    }
    return receivers;
  }

  #receiversOf(type: MessageClass, except?: Listener): Receiver[] {
    const lineage = lineageOf(type);
    const matching = this.#listeners.matching(type)
      .filter(({ listener }) => listener !== except);
    // A derived class does not cross with its base, and so would not come back.
    const queue = matching.find((each) =>
      each.outbound?.isQueued() &&
      (each.type === type || (!lineage.includes(each.type) &&
        messageNameOf(each.type) === messageNameOf(type)))
    );
    return (queue ? [queue] : matching).map((subscription) => {
      const isCopy = !lineage.includes(subscription.type);
      if (!isCopy && !this.#telemetry) return subscription;
      const { listener, outbound } = subscription;
      return {
        listener: this.#indirect(subscription, listener, isCopy),
        outbound: outbound &&
          { awaited: this.#indirect(subscription, outbound.awaited, isCopy) },
      };
    });
  }

  #indirect(
    subscription: Subscription,
    listener: Listener,
    isCopy: boolean,
  ): Listener {
    return (event) => {
      if (isRemoved(subscription)) return;
      const run = () =>
        listener(isCopy ? this.#mapper!.map(event, subscription.type) : event);
      return this.#telemetry ? this.#telemetry.receive(run, event) : run();
    };
  }
}

export function checkEvent(event: unknown): void {
  if (typeof event === "object" && event !== null) return;
  throw new TypeError(
    `Cannot notify ${describe(event)}: an event must be an object`,
  );
}

async function toPromise(run: () => unknown): Promise<unknown> {
  return await run();
}
