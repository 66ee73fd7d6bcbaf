import type { JetStreamClient, JetStreamManager } from "@nats-io/jetstream";
import type { NatsConnection } from "@nats-io/nats-core";
import { describe, hasMethod } from "../../checks.ts";
import {
  BridgeClosedError,
  BridgeError,
  BridgeTimeoutError,
  NoResponderError,
} from "../errors.ts";
import type { EventLink } from "../event_link.ts";
import type { Route, Routes } from "../routes.ts";
import { MAX_DELAY, readLimit, type Settings } from "../settings.ts";
import { messageOf } from "../wire/thrown.ts";
import { DurableConsumer, type Retries } from "./durable_consumer.ts";
import type { DurableOptions } from "./options.ts";
import { storeNameOf, subjectOf } from "./subjects.ts";

const NANOSECONDS = 1e6;
const MAX_AGE = 7 * 24 * 60 * 60 * 1000;
const MAX_CONSUMER_NAME_LENGTH = 255;

/** The events of one bridge, on their way through JetStream. */
export class DurableEvents {
  readonly #settings: Settings;
  readonly #connection: NatsConnection;
  readonly #client: JetStreamClient;
  readonly #prefix: string;
  readonly #retries: Retries;
  readonly #consumerNames = new Map<Route, string>();
  readonly #consumers: DurableConsumer[] = [];
  #prepared: Promise<void> | undefined;

  constructor(
    settings: Settings,
    connection: NatsConnection,
    prefix: string,
    group: string | undefined,
    options: DurableOptions,
  ) {
    if (!hasMethod(options?.jetstream, "jetstreamManager")) {
      throw new TypeError(
        `Cannot bridge: durable.jetstream must be what jetstream(connection) gives, got ${
          describe(options?.jetstream)
        }`,
      );
    }
    this.#settings = settings;
    this.#connection = connection;
    this.#client = options.jetstream;
    this.#prefix = prefix;
    this.#retries = {
      maxDeliveries: readLimit(
        "maxDeliveries",
        options.maxDeliveries ?? 5,
        1,
        Infinity,
      ),
      retryDelay: readLimit(
        "retryDelay",
        options.retryDelay ?? 1000,
        0,
        MAX_DELAY,
      ),
      ackWait: readLimit("ackWait", options.ackWait ?? 30_000, 100, MAX_DELAY),
      concurrency: readLimit("concurrency", options.concurrency ?? 64, 1, 1000),
    };
    for (const route of eventsOf(settings.receive)) {
      if (group === undefined) {
        throw new TypeError(
          `Cannot bridge ${route.name}: a durable event needs a group, under which the server keeps its place`,
        );
      }
      const name = storeNameOf(group, route.name);
      if (name.length > MAX_CONSUMER_NAME_LENGTH) {
        throw new TypeError(
          `Cannot bridge ${route.name}: escaped, its name is too long for a JetStream consumer`,
        );
      }
      this.#consumerNames.set(route, name);
    }
  }

  /** Makes the stream and the consumers that the server does not have yet. */
  prepare(): Promise<void> {
    return this.#prepared ??= this.#prepare();
  }

  async #prepare(): Promise<void> {
    const manager = await this.#client.jetstreamManager();
    for (const route of eventsOf(this.#settings.send)) {
      await this.#streamOf(manager, route);
    }
    for (const [route, name] of this.#consumerNames) {
      const stream = await this.#streamOf(manager, route);
      const ack_wait = this.#retries.ackWait * NANOSECONDS;
      const known = await manager.consumers.info(stream, name).catch(
        (error) => {
          if (error?.name !== "ConsumerNotFoundError") throw error;
        },
      );
      if (!known) {
        await manager.consumers.add(stream, {
          durable_name: name,
          filter_subject: this.#subjectOf(route),
          ack_policy: "explicit",
          deliver_policy: "all",
          // The bridge counts, since the server would give up in silence.
          max_deliver: -1,
          ack_wait,
        });
      } else if (known.config.ack_wait !== ack_wait) {
        await manager.consumers.update(stream, name, { ack_wait });
      }
      const consumer = await this.#client.consumers.get(stream, name);
      this.#consumers.push(
        new DurableConsumer(this.#settings, route, consumer, this.#retries),
      );
    }
  }

  start(events: EventLink): void {
    for (const consumer of this.#consumers) consumer.start(events);
  }

  async store(route: Route, frame: string): Promise<void> {
    try {
      await this.prepare();
      const timeout = Math.min(this.#settings.timeout, MAX_DELAY);
      await this.#client.publish(this.#subjectOf(route), frame, { timeout });
    } catch (cause) {
      const { name } = Object(cause);
      const action = `Cannot store ${route.name}`;
      if (this.#connection.isClosed() || this.#connection.isDraining()) {
        throw new BridgeClosedError(
          `${action}: the NATS connection is closed`,
          { cause },
        );
      }
      if (name === "JetStreamNotEnabled") {
        throw new NoResponderError(`${action}: no stream takes its subject`, {
          cause,
        });
      }
      const type = name === "TimeoutError" ? BridgeTimeoutError : BridgeError;
      throw new type(`${action}: ${messageOf(cause)}`, { cause });
    }
  }

  async stop(): Promise<void> {
    await Promise.all(this.#consumers.map((consumer) => consumer.stop()));
  }

  release(): void {
    for (const consumer of this.#consumers) consumer.release();
  }

  async #streamOf(manager: JetStreamManager, route: Route): Promise<string> {
    const [existing] = await manager.streams.names(this.#subjectOf(route))
      .next();
    if (existing !== undefined) return existing;
    const { config } = await manager.streams.add({
      name: storeNameOf(this.#prefix),
      subjects: [`${this.#prefix}.durable.>`],
      storage: "file",
      max_age: MAX_AGE * NANOSECONDS,
    });
    return config.name;
  }

  #subjectOf(route: Route): string {
    return subjectOf(this.#prefix, "durable", route.name);
  }
}

function eventsOf(routes: Routes): Route[] {
  return [...routes.values()].filter(({ style }) => style === "event");
}
