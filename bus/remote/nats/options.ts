import type * as js from "@nats-io/jetstream";
import type { BridgeOptions } from "../bridge.ts";

/** @ignore Documented by NATS, which `deno doc --lint` takes for private. */
type JetStreamClient = js.JetStreamClient;

/** Options of a bridge over NATS. */
export interface NatsBridgeOptions extends BridgeOptions {
  /** Starts every subject, so that apps can share a server. The default is `"talaria"`. */
  readonly prefix?: string | undefined;
  /** Of the bridges with one group, one gets each event. Durable events need it. */
  readonly group?: string | undefined;
  /** Takes this bridge's events through JetStream. */
  readonly durable?: DurableOptions | undefined;
}

/** How events are stored and delivered again. Times are in milliseconds. */
export interface DurableOptions {
  /** What `jetstream(connection)` of `@nats-io/jetstream` gives. */
  readonly jetstream: JetStreamClient;
  /** How often an event is tried before it goes to `onError`. The default is 5. */
  readonly maxDeliveries?: number | undefined;
  /** The pause after a failure. The default is 1,000. */
  readonly retryDelay?: number | undefined;
  /** How long the events of a consumer that died wait for another. The default is 30,000. */
  readonly ackWait?: number | undefined;
  /** How many events of one class the listeners have at once. The default is 64. */
  readonly concurrency?: number | undefined;
}
