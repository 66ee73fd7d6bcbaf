// Durable events through a bridge, against the bare JetStream client, and plain
// events against the bare NATS client. Every case moves 4,000 events.

import { jetstream, jetstreamManager } from "@nats-io/jetstream";
import { MessageBus } from "@talaria/kit";
import { bridgeNats } from "@talaria/kit/nats";
import {
  generateMessages,
  range,
  urlOfMessages,
} from "../bus/remote/support/fixture.ts";
import { NatsServer } from "../bus/remote/support/nats_server.ts";

const EVENTS = 4000;
const IN_FLIGHT = 100;
/** How many events either consumer may have unacknowledged. */
const WINDOW = 500;

const m = await import(urlOfMessages(await generateMessages()));
const server = await NatsServer.start();
globalThis.addEventListener("unload", () => server[Symbol.dispose]());

const events = range(EVENTS).map((n) =>
  new m.Shipped(
    `A-${n}`,
    range(1 + n % 5).map((line) => ({
      product: `Tea ${n + line}`,
      quantity: line + 1,
      price: 4.5 + line,
    })),
  )
);
const LINES = events.reduce((sum, { lines }) => sum + lines.length, 0);

// Without this option, the client would take two stack traces a request.
const connect = () => server.connect({ noAsyncTraces: true });
const manager = await jetstreamManager(await connect());

async function bridge(bus, isDurable, options) {
  const connection = await connect();
  const durable = isDurable
    ? { jetstream: jetstream(connection), concurrency: WINDOW }
    : undefined;
  return bridgeNats(bus, connection, { ...options, durable });
}

function bridged(isDurable) {
  return {
    async sender(prefix) {
      const bus = new MessageBus();
      await bridge(bus, isDurable, { prefix, send: [m.ShippedFactory] });
      return (event) => bus.notifyAsync(event);
    },
    async listen(prefix, group, listener) {
      const bus = new MessageBus();
      bus.on(m.Shipped, listener);
      const receive = [m.ShippedFactory];
      return (await bridge(bus, isDurable, { prefix, group, receive })).close;
    },
  };
}

/** With `isChecked`, it does two of a bridge's jobs: it validates, and a store may be repeated. */
function jetStreamClient(isChecked) {
  return {
    async sender(name) {
      await manager.streams.add({ name, subjects: [name] });
      const client = jetstream(await connect());
      return (event) =>
        client.publish(
          name,
          JSON.stringify(event),
          isChecked ? { msgID: crypto.randomUUID() } : undefined,
        );
    },
    async listen(stream, durable_name, listener) {
      await manager.consumers.add(stream, {
        durable_name,
        ack_policy: "explicit",
      });
      const { consumers } = jetstream(await connect());
      const messages = await (await consumers.get(stream, durable_name))
        .consume({
          max_messages: WINDOW,
          callback(message) {
            listener(read(message, isChecked));
            message.ack();
          },
        });
      return () => messages.close();
    },
  };
}

function natsClient(isChecked) {
  return {
    async sender(subject) {
      const connection = await connect();
      return (event) => connection.publish(subject, JSON.stringify(event));
    },
    async listen(subject, _group, listener) {
      const connection = await connect();
      connection.subscribe(subject, {
        callback: (_, message) => listener(read(message, isChecked)),
      });
      await connection.flush();
    },
  };
}

function read(message, isChecked) {
  return isChecked ? m.ShippedFactory.create(message.json()) : message.json();
}

const DURABLE = {
  "bare client": jetStreamClient(false),
  "client with ids and validation": jetStreamClient(true),
  bridgeNats: bridged(true),
};

const PLAIN = {
  "bare client": natsClient(false),
  "client with validation": natsClient(true),
  bridgeNats: bridged(false),
};

function sendAll(send) {
  let next = 0;
  return Promise.all(
    range(IN_FLIGHT).map(async () => {
      while (next < EVENTS) await send(events[next++]);
    }),
  );
}

/** A listener, and a way to wait until it has heard all events once more. */
function counter() {
  let [lines, onAll] = [0, undefined];
  return {
    listener(event) {
      if ((lines += event.lines.length) % LINES === 0) onAll();
    },
    heardAll: () => new Promise((resolve) => onAll = resolve),
  };
}

let names = 0;
const bench = (group, name, run) =>
  Deno.bench(name, {
    group,
    baseline: name.startsWith("bare"),
    n: 15,
    warmup: 3,
  }, run);

for (
  const [kind, cases] of Object.entries({ durable: DURABLE, plain: PLAIN })
) {
  for (const [name, { sender, listen }] of Object.entries(cases)) {
    const stream = `s${names++}`;
    const send = await sender(stream);
    const { listener, heardAll } = counter();
    await listen(stream, "live", listener);
    bench(`${kind} events, sent and heard`, name, async () => {
      await Promise.all([heardAll(), sendAll(send)]);
    });
  }
}

for (const [name, { sender }] of Object.entries(DURABLE)) {
  const send = await sender(`s${names++}`);
  bench("durable events, stored", name, async () => void await sendAll(send));
}

for (const [name, { sender, listen }] of Object.entries(DURABLE)) {
  const stream = `s${names++}`;
  await sendAll(await sender(stream));
  bench("durable events, caught up with", name, async (timer) => {
    const { listener, heardAll } = counter();
    // Connecting and making the consumer are no part of the throughput.
    let isStarted = false;
    const [, stop] = await Promise.all([
      heardAll().then(() => timer.end()),
      listen(stream, `g${names++}`, (event) => {
        if (!isStarted) timer.start();
        isStarted = true;
        listener(event);
      }),
    ]);
    await stop();
  });
}
