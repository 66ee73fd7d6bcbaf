// Both sides of durable events, on a real server.

import { jetstream, jetstreamManager } from "@nats-io/jetstream";
import { MessageBus } from "@talaria/kit";
import { deadLetters } from "@talaria/kit/nats";
import { generateMessages, until, urlOfMessages } from "./fixture.ts";
import { onNats } from "./sides.ts";

export const messages = urlOfMessages(await generateMessages());
export const m = await import(messages);
export const CONSUMER = ["talaria", "mail@test+Tick"];

/** As after an upgrade: it takes any `n`. */
export const NewerTickFactory = {
  type: m.Tick,
  create: ({ n }) => new m.Tick(n),
  jsonSchema: () => ({}),
};

export function numbers(ticks) {
  return ticks.map(({ n }) => n);
}

export function sorted(list) {
  return [...list].sort((a, b) => a - b);
}

export async function durably(server, { durable, connection, ...options }) {
  connection ??= await server.connect();
  const client = jetstream(connection);
  const side = await onNats(server, {
    connection,
    durable: { jetstream: client, retryDelay: 10, ...durable },
    ...options,
  });
  return {
    ...side,
    manager: await jetstreamManager(connection, { checkAPI: false }),
    letters: deadLetters(connection, { jetstream: client }),
  };
}

export function publisher(server, options = {}) {
  return durably(server, { send: [m.TickFactory], ...options });
}

export function consumer(server, listener, options = {}) {
  const bus = options.bus ?? new MessageBus();
  if (listener) bus.on(m.Tick, listener);
  return durably(server, {
    bus,
    receive: [m.TickFactory],
    group: "mail",
    ...options,
  });
}

export function store({ bus }, list) {
  return Promise.all(list.map((n) => bus.notifyAsync(new m.Tick(n))));
}

export function settled({ manager }, name = CONSUMER[1]) {
  return until(async () => {
    const info = await manager.consumers.info(CONSUMER[0], name);
    return info.num_pending + info.num_ack_pending === 0;
  });
}

export function lettersOf({ letters }, filter = undefined) {
  return Array.fromAsync(letters.list(filter));
}
