// One process of an app on NATS. It prints a line for each thing that it does.

import { jetstream } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import { MessageBus } from "@talaria/kit";
import { bridgeNats } from "@talaria/kit/nats";

const [role, servers, messages, stallAt] = Deno.args;
const m = await import(messages);
const connection = await connect({
  servers,
  reconnectTimeWait: 50,
  maxReconnectAttempts: -1,
});
const bus = new MessageBus({
  onError: (error) => console.log(`error ${error}`),
});

if (role === "handler") {
  bus.handle(m.Add, ({ a, b }) => {
    console.log(`ran ${a}`);
    return Promise.resolve(a + b);
  });
  bus.handle(m.Echo, () => new Promise(() => console.log("hanging")));
  bus.handle(m.Count, async function* ({ to }) {
    for (let n = 0; n < to; n++) yield n;
  });
  const bridge = await bridgeNats(bus, connection, {
    receive: [m.AddFactory, m.EchoFactory, m.CountFactory],
  });
  Deno.addSignalListener("SIGTERM", async () => {
    await bridge.close();
    await connection.close();
  });
} else if (role === "reader") {
  await bridgeNats(bus, connection, { send: [m.CountFactory] });
  await bus.executeStream(new m.Count(1e9)).next();
} else if (role === "fragile") {
  let running = 0;
  bus.on(m.Tick, async ({ n }) => {
    running++;
    await new Promise((resolve) => setTimeout(resolve, n === 10 ? 10 : 30));
    running--;
    console.log(n === 10 ? `beside ${running}` : `got ${n}`);
    if (n === 10) Deno.exit(7);
  });
  await bridgeNats(bus, connection, {
    receive: [m.TickFactory],
    group: "fragile",
    durable: { jetstream: jetstream(connection), ackWait: 300 },
  });
} else {
  let started = 0;
  bus.on(m.Tick, async ({ n }) => {
    // From here on no event finishes, so the kill finds some in hand.
    if (++started > Number(stallAt)) {
      await new Promise(() => console.log("stalled"));
    }
    await Promise.resolve();
    console.log(`got ${n}`);
  });
  await bridgeNats(bus, connection, {
    receive: [m.TickFactory],
    group: "counters",
    durable: {
      jetstream: jetstream(connection),
      ackWait: 1000,
      maxDeliveries: 50,
    },
  });
}
console.log("ready");
