import type { Bus, Registration } from "../bus_interface.ts";
import { classOf, type MessageClass } from "../class_identity.ts";
import { combineErrors } from "../combine_errors.ts";
import {
  hasListener,
  listenOutbound,
  receiveEvent,
} from "../events/bridging.ts";
import { deliverAndWait } from "../events/deliver.ts";
import type { Delivery } from "../events/delivery.ts";
import type { EventContext } from "../events/event_handler.ts";
import type { Listener } from "../events/listener_table.ts";
import { registration } from "../registration.ts";
import { CORES } from "../services/cores.ts";
import type { BusCore } from "../shared_routers.ts";
import type { MessageSender } from "./bridge.ts";
import { randomId } from "./random_id.ts";
import type { Route } from "./routes.ts";
import { SeenKeys } from "./seen_keys.ts";
import type { StoredDelivery } from "./stored_delivery.ts";

/** What tells one event from another, and the buses that it has passed. */
export interface Stamp {
  readonly key: string;
  readonly via: readonly string[];
  /** The `id` that it was sent with. */
  readonly messageId?: string | undefined;
}

/** The bridge through which an event came in. */
interface Source {
  readonly isDurable: boolean;
  /** Whether its events go on over other bridges. */
  readonly relays: boolean;
}

/** One bridge's way out for one class. */
interface Outlet {
  readonly owner: object;
  /**
   * The bridge stores the class and receives it too. Listeners then get an
   * event only from the store, so that a failure is delivered again.
   */
  readonly isQueue: boolean;
  /** `isHeard` tells that the listeners of this bus have the event already. */
  send(
    event: object,
    stamp: Stamp,
    sender: MessageSender,
    isHeard: boolean,
  ): Promise<void> | undefined;
  /** Takes a failure to store that nobody awaits. */
  report(error: unknown, event: object): void;
}

interface Exit {
  readonly type: MessageClass;
  readonly outlets: Set<Outlet>;
  readonly listener: Listener;
  readonly listening: Registration;
}

let hubs: WeakMap<BusCore, EventHub> | undefined;

export function hubOf(core: BusCore): EventHub {
  hubs ??= new WeakMap();
  if (!hubs.has(core)) hubs.set(core, new EventHub(core));
  return hubs.get(core)!;
}

/**
 * Joins all the bridges of one bus. An event keeps its stamp on every one of
 * them, so that it arrives once, however the buses are connected.
 */
export class EventHub {
  readonly #id = randomId();
  readonly #core: BusCore;
  readonly #exits = new Map<string, Exit>();
  readonly #seen = new SeenKeys();
  #count = 0;

  constructor(core: BusCore) {
    this.#core = core;
  }

  addOutlet({ name, type }: Route, outlet: Outlet): Registration {
    const exit = this.#exits.get(name) ?? this.#open(name, type, outlet);
    if (exit.type !== type) {
      throw new TypeError(
        `Cannot bridge ${name}: this bus already sends another class of that name`,
      );
    }
    exit.outlets.add(outlet);
    if (outlet.isQueue) this.#core.events.forgetRoutes();
    return registration(() => {
      exit.outlets.delete(outlet);
      if (outlet.isQueue) this.#core.events.forgetRoutes();
      if (exit.outlets.size > 0) return;
      exit.listening.dispose();
      this.#exits.delete(name);
    });
  }

  hasSeen({ key, via }: Stamp): boolean {
    return via.includes(this.#id) || this.#seen.has(key);
  }

  remember({ name }: Route, { key }: Stamp, source: Source): void {
    // The listeners have yet to hear what only passed into a queue.
    if (!this.#queueFor(name, source)) this.#seen.add(key);
  }

  /** Whether an event that came in through `source` would reach anyone. */
  isHeard({ name, type }: Route, source: Source): boolean {
    const exit = this.#exits.get(name);
    return hasListener(this.#core.events, type, exit?.listener) ||
      othersOf(exit, source).length > 0;
  }

  /** Gives an event to the other bridges and to the listeners, and awaits them. */
  deliver(
    route: Route,
    event: object,
    { key, via, messageId }: Stamp,
    source: Source,
    bus: Bus,
    stored?: StoredDelivery,
  ): Promise<unknown> {
    const exit = this.#exits.get(route.name);
    const queue = this.#queueFor(route.name, source);
    if (queue) {
      const stamp = { key, via, messageId };
      return (async () =>
        await queue.send(event, stamp, senderOf(bus), false))();
    }
    const delivery = new Inbound(exit?.listener, messageId, stored);
    const notify = () => receiveEvent(event, bus, delivery);
    const others = othersOf(exit, source);
    if (others.length === 0) return notify();
    const stamp = { key, via: [...via, this.#id], messageId };
    const sendTo = (outlet: Outlet) =>
      outlet.send(event, stamp, senderOf(bus), true);
    const steps = [() => sendAll(others, sendTo, route.name), notify];
    return deliverAndWait(steps.map((listener) => ({ listener })), event);
  }

  /** The queue that an event must pass before it is heard, unless it was stored already. */
  #queueFor(name: string, source: Source): Outlet | undefined {
    const exit = source.isDurable || !source.relays
      ? undefined
      : this.#exits.get(name);
    return exit && queueOf(exit.outlets);
  }

  // The first outlet is there before the listener, which may start a producer.
  #open(name: string, type: MessageClass, first: Outlet): Exit {
    const outlets = new Set([first]);
    const ownVia = [this.#id];
    const send = (event: object, sender: EventContext, isAwaited: boolean) => {
      // A derived class crosses only where it is listed itself.
      if (event instanceof type && classOf(event) !== type) return;
      const key = `${this.#id}.${++this.#count}`;
      const queue = queueOf(outlets);
      const sendTo = (outlet: Outlet) => {
        const stamp = {
          key,
          via: queue ? [] : ownVia,
          messageId: sender.id,
        };
        const stored = outlet.send(event, stamp, sender, !queue);
        if (isAwaited) return stored;
        stored?.catch((error) => outlet.report(error, event));
        return undefined;
      };
      return sendAll(queue ? [queue] : outlets, sendTo, name);
    };
    // A listener with `outbound` always gets the context.
    const listener = (event: object, sender?: EventContext) =>
      send(event, sender!, false);
    const exit = {
      type,
      outlets,
      listener,
      listening: listenOutbound(this.#core.events, type, listener, {
        outbound: {
          awaited: (event, sender) => send(event, sender, true),
          isQueued: () => queueOf(outlets) !== undefined,
        },
      }),
    };
    this.#exits.set(name, exit);
    return exit;
  }
}

/** A class, since a literal with a getter is slow to make. */
class Inbound implements Delivery {
  readonly except: Listener | undefined;
  readonly id: string | undefined;
  readonly hold: Delivery["hold"];
  readonly #stored: StoredDelivery | undefined;

  constructor(
    except: Listener | undefined,
    id: string | undefined,
    stored: StoredDelivery | undefined,
  ) {
    this.except = except;
    this.id = id;
    this.hold = stored && (() => stored.hold());
    this.#stored = stored;
  }

  get signal(): AbortSignal | undefined {
    return this.#stored?.signal;
  }
}

function senderOf(bus: Bus): MessageSender {
  return CORES.senderOf(bus)!.context;
}

function othersOf(exit: Exit | undefined, source: Source): Outlet[] {
  return exit && source.relays
    ? [...exit.outlets].filter(({ owner }) => owner !== source)
    : [];
}

function queueOf(outlets: Iterable<Outlet>): Outlet | undefined {
  for (const outlet of outlets) if (outlet.isQueue) return outlet;
  return undefined;
}

/** Tries every outlet. It gives a promise only where one of them stores the event. */
function sendAll(
  outlets: Iterable<Outlet>,
  send: (outlet: Outlet) => Promise<void> | undefined,
  name: string,
): Promise<void> | undefined {
  const errors: unknown[] = [];
  const stores: Promise<unknown>[] = [];
  for (const outlet of outlets) {
    try {
      const stored = send(outlet);
      if (stored) stores.push(stored.catch((error) => errors.push(error)));
    } catch (error) {
      errors.push(error);
    }
  }
  const finish = (): undefined => {
    if (errors.length > 0) throw combineErrors(errors, `send ${name}`);
  };
  return stores.length === 0 ? finish() : Promise.all(stores).then(finish);
}
