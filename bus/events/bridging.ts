// What only bridges ask of the events of a bus. It stands apart from the router,
// so that an app without a bridge does not bundle it.

import type { Bus, Registration } from "../bus_interface.ts";
import {
  classOf,
  lineageOf,
  type MessageClass,
  messageNameOf,
} from "../class_identity.ts";
import type { Call, Step } from "../services/sender.ts";
import { CORES } from "../services/cores.ts";
import { AwaitedCall, type Delivery } from "./delivery.ts";
import type { EventContext } from "./event_handler.ts";
import type { EventRoute } from "./event_route.ts";
import type { EventRouter, ListenOptions } from "./event_router.ts";
import type { Listener } from "./listener_table.ts";

interface OutboundOptions extends ListenOptions {
  readonly outbound: {
    /** Stands in for the listener under `notifyAsync`, whose caller gets its failure. */
    awaited(event: object, context: EventContext): unknown;
    /** Whether the event comes back through a queue. */
    isQueued(): boolean;
  };
}

interface Inbound {
  readonly except: Listener | undefined;
  readonly step: Step<AwaitedCall>;
}

const inbound = /* @__PURE__ */ new WeakMap<EventRoute, Inbound>();

/**
 * Delivers an event that came over a bridge, in the scope of `bus`. It awaits
 * all listeners, and rejects with their failure whatever `onError` there is.
 */
export function receiveEvent(
  event: object,
  bus: Bus,
  delivery: Delivery,
): Promise<unknown> {
  try {
    const sender = CORES.senderOf(bus)!;
    const route = sender.core.events.routeOf(classOf(event));
    const { except } = delivery;
    let way = inbound.get(route);
    if (way === undefined || way.except !== except) {
      // Its sender has counted it as sent.
      inbound.set(route, way = { except, step: route.awaiting(except, false) });
    }
    const call = new AwaitedCall(sender, delivery, false);
    return sender.run(way.step, event, call) as Promise<unknown>;
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Whether a class has a listener besides `except`. */
export function hasListener(
  events: EventRouter,
  type: MessageClass,
  except?: Listener,
): boolean {
  return events.routeOf(type).subscriptions
    .some(({ listener }) => listener !== except);
}

/** Adds the listener of a bridge, which gets the sender's context too. */
export function listenOutbound(
  events: EventRouter,
  type: MessageClass,
  listener: (event: object, context: EventContext) => unknown,
  options: OutboundOptions,
): Registration {
  const { outbound } = options;
  const receive = (event: object, call: Call) =>
    call instanceof AwaitedCall
      ? outbound.awaited(event, call.context)
      : listener(event, call.context);
  // A derived class does not cross with its base, and so would not come back.
  const queues = (sent: MessageClass) =>
    outbound.isQueued() &&
    (sent === type || (!lineageOf(sent).includes(type) &&
      messageNameOf(sent) === messageNameOf(type)));
  return events.add(type, {
    listener: listener as Listener,
    receive,
    outbound: { queues },
  }, options);
}
