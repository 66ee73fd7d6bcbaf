import {
  lineageOf,
  type MessageClass,
  messageNameOf,
} from "../class_identity.ts";
import type { Call } from "../services/sender.ts";

/** A function that gets the event alone. */
export type Listener = (event: object) => unknown;

/** A listener that needs to know of the call too. */
export type Receive = (event: object, call: Call) => unknown;

/** One of the two is called: `receive` where there is one. */
export interface Receiver {
  readonly listener: Listener;
  readonly receive?: Receive | undefined;
  readonly outbound?: Outbound | undefined;
}

/** What sets the listener of a bridge apart. */
export interface Outbound {
  /** Whether events of the class come back through a queue, so no other listener gets them now. */
  queues(type: MessageClass): boolean;
}

export interface Subscription extends Receiver {
  readonly type: MessageClass;
  readonly order: number;
  // Both do nothing once removed, for deliveries that are under way.
  listener: Listener;
  receive: Receive | undefined;
}

export function ignore(): void {}

export function isRemoved({ listener, receive }: Subscription): boolean {
  return listener === ignore && receive === undefined;
}

/** The listeners of a bus, by class and, for duck typing, by `messageName`. */
export class ListenerTable {
  readonly #byKey = new Map<MessageClass | string, Set<Subscription>>();
  readonly #matchesNames: boolean;
  #count = 0;

  constructor(matchesNames: boolean) {
    this.#matchesNames = matchesNames;
  }

  add(
    type: MessageClass,
    { listener, receive, outbound }: Receiver,
  ): Subscription {
    const subscription = {
      listener,
      receive,
      outbound,
      type,
      order: this.#count++,
    };
    const key = this.#keyOf(type);
    this.#byKey.set(key, (this.#byKey.get(key) ?? new Set()).add(subscription));
    return subscription;
  }

  delete(subscription: Subscription): void {
    subscription.listener = ignore;
    subscription.receive = undefined;
    const key = this.#keyOf(subscription.type);
    const peers = this.#byKey.get(key)!;
    peers.delete(subscription);
    if (peers.size === 0) this.#byKey.delete(key);
  }

  /** Who gets an event of this class, in the order of subscription. */
  matching(type: MessageClass): Subscription[] {
    return [...this.#keysOf(type)]
      .flatMap((key) => [...this.#byKey.get(key) ?? []])
      .sort((a, b) => a.order - b.order);
  }

  /** Whether a listener of one class may get events from a source of another. */
  overlap(listened: MessageClass, produced: MessageClass): boolean {
    return this.#keysOf(produced).has(this.#keyOf(listened)) ||
      this.#keysOf(listened).has(this.#keyOf(produced));
  }

  *[Symbol.iterator](): Generator<Subscription> {
    for (const peers of this.#byKey.values()) yield* peers;
  }

  #keyOf(type: MessageClass): MessageClass | string {
    return this.#matchesNames ? messageNameOf(type) ?? type : type;
  }

  #keysOf(type: MessageClass): Set<MessageClass | string> {
    return new Set(lineageOf(type).map((base) => this.#keyOf(base)));
  }
}
