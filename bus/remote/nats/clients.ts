// The public types fit every version 3 of the clients. Inside, they have the
// types of one version, of which only what all have is used.

import type { JetStreamClient } from "@nats-io/jetstream";
import type { NatsConnection } from "@nats-io/nats-core";
import { describe, hasMethod } from "../../checks.ts";

export function readConnection(value: unknown): NatsConnection {
  if (hasMethod(value, "subscribe") && hasMethod(value, "flush")) {
    return value as NatsConnection;
  }
  throw new TypeError(
    `Cannot bridge over ${describe(value)}: expected a NATS connection`,
  );
}

export function readJetStream(key: string, value: unknown): JetStreamClient {
  if (hasMethod(value, "jetstreamManager")) return value as JetStreamClient;
  throw new TypeError(
    `Cannot bridge: ${key} must be what jetstream(connection) gives, got ${
      describe(value)
    }`,
  );
}

/** A JetStream client may be on another connection than its bridge. */
export function connectionOf(
  client: JetStreamClient,
  otherwise: NatsConnection,
): NatsConnection {
  return (client as { nc?: NatsConnection }).nc ?? otherwise;
}
