import type { Registration } from "../bus_interface.ts";
import type { MessageContext, MessageSender } from "./bridge.ts";
import { BridgeError, InvalidMessageError } from "./errors.ts";
import { type EventHub, hubOf, type Stamp } from "./event_hub.ts";
import { EventLimit } from "./event_limit.ts";
import type { Route } from "./routes.ts";
import { inScope } from "./scope.ts";
import type { Settings } from "./settings.ts";
import type { Outcome, StoredDelivery } from "./stored_delivery.ts";
import { Tasks } from "./tasks.ts";
import type { Transport } from "./transport.ts";
import { readContext, writeContext } from "./wire/context.ts";
import {
  checkSize,
  type EventFrame,
  MAX_NAME_LENGTH,
  writeFrame,
} from "./wire/frames.ts";
import { writeTrace } from "./wire/trace.ts";

/** A stored event that is new to this bus. */
export interface Arrival {
  readonly event: object;
  /** Tries it once, and never rejects. It fails where it has no listener. */
  deliver(delivery: StoredDelivery): Promise<Outcome>;
}

/** The events of one bridge, in both directions. */
export class EventLink {
  readonly #settings: Settings;
  readonly #transport: Transport;
  readonly #group: string | undefined;
  readonly #hub: EventHub;
  readonly #limit: EventLimit;
  /** Plain deliveries and stores. */
  readonly #tasks = new Tasks();
  #storedUnderWay = 0;
  /** The events of this bus share one list, which is so written once. */
  #via: Stamp["via"] | undefined;
  #viaText = "";

  constructor(
    settings: Settings,
    transport: Transport,
    group: string | undefined,
  ) {
    this.#settings = settings;
    this.#transport = transport;
    this.#group = group;
    this.#hub = hubOf(settings.core);
    this.#limit = new EventLimit(settings, this.#tasks);
  }

  get isDurable(): boolean {
    return this.#transport.isDurable;
  }

  get relays(): boolean {
    return this.#settings.relay;
  }

  get isBusy(): boolean {
    return this.#tasks.size + this.#storedUnderWay > 0;
  }

  /** Waits for what is under way now. The transport waits for stored events. */
  async settled(): Promise<void> {
    if (this.#limit.turn) await this.#limit.turn;
    await this.#tasks.settled();
  }

  forward(route: Route): Registration {
    const isMember = this.#group !== undefined &&
      this.#settings.receive.has(route.name);
    // Where a member has heard an event, the rest of its group must not.
    const group = isMember ? `,"group":${JSON.stringify(this.#group)}` : "";
    return this.#hub.addOutlet(route, {
      owner: this,
      isQueue: isMember && this.isDurable,
      send: (event, stamp, sender, isHeard) =>
        this.#send(route, event, stamp, sender, isHeard ? group : ""),
      report: this.#settings.report,
    });
  }

  /** Delivers a plain event. It throws an `InvalidMessageError` for a bad one. */
  receive(route: Route, frame: EventFrame): void {
    const event = this.#readIfNew(route, frame);
    if (event === undefined) return;
    const context = readContext(frame.context);
    this.#hub.remember(route, frame, this);
    this.#limit.add(
      route.name,
      event,
      () => this.#deliver(route, frame, event, context),
    );
  }

  /** Reads a stored event, which counts as seen only once its listeners succeed. */
  receiveStored(route: Route, frame: EventFrame): Arrival | undefined {
    const event = this.#readIfNew(route, frame);
    const context = readContext(frame.context);
    return event && {
      event,
      deliver: async (delivery) => {
        if (!this.#hub.isHeard(route, this)) {
          const message = `Cannot deliver ${route.name}: it has no listener`;
          return { error: new BridgeError(message) };
        }
        this.#storedUnderWay++;
        const outcome = await delivery.run(() =>
          this.#deliver(route, frame, event, context, delivery)
        );
        this.#storedUnderWay--;
        if (outcome === "done") this.#hub.remember(route, frame, this);
        return outcome;
      },
    };
  }

  #send(
    route: Route,
    event: object,
    stamp: Stamp,
    sender: MessageSender,
    group: string,
  ): Promise<void> | undefined {
    const { context, filter } = this.#settings;
    if (filter && !filter(event)) return undefined;
    const { key, via, messageId } = stamp;
    if (via !== this.#via) this.#viaText = JSON.stringify(this.#via = via);
    const viaText = this.#viaText;
    const frame = writeFrame(
      "event",
      `,"name":${route.quoted},"key":${
        JSON.stringify(key)
      },"via":${viaText}${group}${writeId(messageId, route.name)}${
        writeContext(context?.(sender), route.name)
      }${writeTrace()},"data":${route.message.write(event)}`,
    );
    const stored = this.#transport.publish(
      route,
      checkSize(frame, this.#settings.maxMessageBytes, route.name),
      stamp,
    );
    if (stored) this.#tasks.add(stored);
    return stored;
  }

  #readIfNew(route: Route, frame: EventFrame): object | undefined {
    const isOfGroup = this.#group !== undefined && frame.group === this.#group;
    return isOfGroup || this.#hub.hasSeen(frame)
      ? undefined
      : route.message.read(frame.data) as object;
  }

  #deliver(
    route: Route,
    frame: EventFrame,
    event: object,
    context: MessageContext,
    stored?: StoredDelivery,
  ): Promise<unknown> {
    return inScope(
      this.#settings,
      event,
      frame.trace,
      context,
      (bus) => this.#hub.deliver(route, event, frame, this, bus, stored),
    );
  }
}

function writeId(id: string | undefined, name: string): string {
  if (id === undefined) return "";
  if (id.length <= MAX_NAME_LENGTH) return `,"messageId":${JSON.stringify(id)}`;
  throw new InvalidMessageError(
    "oversized",
    `Cannot send ${name}: its id has over ${MAX_NAME_LENGTH} characters`,
  );
}
