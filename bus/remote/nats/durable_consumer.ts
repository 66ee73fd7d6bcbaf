import type { Consumer, ConsumerMessages, JsMsg } from "@nats-io/jetstream";
import { BridgeError } from "../errors.ts";
import type { Arrival, EventLink } from "../event_link.ts";
import type { Route } from "../routes.ts";
import type { Settings } from "../settings.ts";
import { Ticker } from "../ticker.ts";
import { malformed, readFrame } from "../wire/frames.ts";
import { messageOf } from "../wire/thrown.ts";

/** How long one request for events stays open, and so how soon a lost one is noticed. */
const FETCH_TIME = 5000;
const PAUSE_AFTER_ERROR = 1000;

export interface Retries {
  readonly maxDeliveries: number;
  readonly retryDelay: number;
  readonly ackWait: number;
  readonly concurrency: number;
}

/** Takes the stored events of one class to the listeners, and acknowledges them. */
export class DurableConsumer {
  readonly #settings: Settings;
  readonly #route: Route;
  readonly #consumer: Consumer;
  readonly #retries: Retries;
  readonly #held = new Map<JsMsg, Promise<void>>();
  readonly #ticker: Ticker;
  #batch: ConsumerMessages | undefined;
  #pulling: Promise<void> | undefined;
  #wake: (() => void) | undefined;
  #isStopped = false;
  #isReleased = false;

  constructor(
    settings: Settings,
    route: Route,
    consumer: Consumer,
    retries: Retries,
  ) {
    this.#settings = settings;
    this.#route = route;
    this.#consumer = consumer;
    this.#retries = retries;
    // A slow listener is not a dead one, so the server must not deliver again.
    this.#ticker = new Ticker(retries.ackWait / 3, () => {
      for (const message of this.#held.keys()) {
        this.#tell(() => message.working());
      }
      return this.#held.size > 0;
    });
  }

  start(events: EventLink): void {
    this.#pulling = this.#pull(events);
  }

  /** Asks for no more, and waits for the listeners of what has come. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#batch?.stop();
    this.#wake?.();
    await this.#pulling;
    await Promise.all(this.#held.values());
  }

  release(): void {
    this.#isReleased = true;
    this.#ticker.stop();
    this.stop();
  }

  // It asks only for what it can start at once. An event that sat in a buffer
  // would use up its deliveries without being tried.
  async #pull(events: EventLink): Promise<void> {
    let isFailing = false;
    while (!this.#isStopped) {
      const room = this.#retries.concurrency - this.#held.size;
      if (room === 0) {
        await new Promise<void>((resolve) => this.#wake = resolve);
        continue;
      }
      try {
        this.#batch = await this.#consumer.fetch({
          max_messages: room,
          expires: FETCH_TIME,
        });
        if (this.#isStopped) this.#batch.stop();
        for await (const message of this.#batch) this.#hold(message, events);
        isFailing = false;
      } catch (cause) {
        if (this.#isStopped) return;
        if (!isFailing) {
          this.#settings.report(
            new BridgeError(
              `Cannot fetch ${this.#route.name}: ${messageOf(cause)}`,
              { cause },
            ),
          );
        }
        isFailing = true;
        await this.#pause();
      }
    }
  }

  async #pause(): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    await new Promise<void>((resolve) => {
      timer = setTimeout(this.#wake = resolve, PAUSE_AFTER_ERROR);
    });
    clearTimeout(timer);
  }

  #hold(message: JsMsg, events: EventLink): void {
    if (this.#isReleased) return;
    this.#held.set(
      message,
      this.#process(message, events).then(() => {
        this.#held.delete(message);
        this.#wake?.();
      }),
    );
    this.#ticker.start();
  }

  async #process(message: JsMsg, events: EventLink): Promise<void> {
    const { maxDeliveries, retryDelay } = this.#retries;
    let arrival: Arrival | undefined;
    try {
      arrival = this.#read(message, events);
    } catch (error) {
      // It would be no better the next time.
      return this.#giveUp(message, error, undefined);
    }
    const { deliveryCount } = message.info;
    try {
      if (arrival && deliveryCount > maxDeliveries) {
        throw new BridgeError(
          "Cannot try again: the last consumer stopped before it finished",
        );
      }
      await arrival?.deliver();
      this.#tell(() => message.ack());
    } catch (cause) {
      if (deliveryCount < maxDeliveries) {
        return this.#tell(() => message.nak(retryDelay));
      }
      const error = new BridgeError(
        `Cannot deliver ${this.#route.name}: message ${message.seq} of the stream ${message.info.stream} ` +
          `failed ${maxDeliveries === 1 ? "once" : `${maxDeliveries} times`}`,
        { cause },
      );
      this.#giveUp(message, error, arrival?.event);
    }
  }

  #read(message: JsMsg, events: EventLink): Arrival | undefined {
    const frame = readFrame(message.data, this.#settings.maxMessageBytes);
    if (frame.kind !== "event" || frame.name !== this.#route.name) {
      throw malformed(`its kind or name does not belong on ${message.subject}`);
    }
    return events.receiveStored(this.#route, frame);
  }

  #giveUp(message: JsMsg, error: unknown, event: object | undefined): void {
    this.#settings.report(error, event);
    this.#tell(() => message.term());
  }

  #tell(send: () => void): void {
    try {
      send();
    } catch {
      // The connection has closed, so the server will deliver the event again.
    }
  }
}
