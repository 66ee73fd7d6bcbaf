// A process of the release 0.1.0, whose code is in a folder of its own. It
// prints a line for each thing that it does.

import { jetstream } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";

const [release, servers] = Deno.args;
const { AsyncCommand, MessageBus, StreamCommand } = await import(
  `${release}/mod.ts`
);
const { bridgeNats } = await import(`${release}/bus/remote/nats/mod.ts`);

function factory(messageName, Base = Object) {
  const type = class extends Base {
    static messageName = messageName;
  };
  return {
    type,
    create: (data) => Object.assign(new type(), data),
    jsonSchema: () => ({}),
  };
}
const [Add, Echo] = ["test.Add", "test.Echo"].map((name) =>
  factory(name, AsyncCommand)
);
const [Count, List] = ["test.Count", "test.ListParcels"].map((name) =>
  factory(name, StreamCommand)
);
const [Tick, Note] = ["test.Tick", "test.Note"].map((name) => factory(name));

const connection = await connect({ servers });
const onError = (error) => console.log(`error ${error}`);
const [bus, sender] = [
  new MessageBus({ onError }),
  new MessageBus({ onError }),
];

bus.handle(Add.type, ({ a, b }, { signal }) =>
  new Promise((resolve) => {
    signal.addEventListener("abort", () => resolve(console.log("aborted")));
    if (a > 0) setTimeout(resolve, 1400, a + b);
  }));
bus.handle(Count.type, async function* ({ to }) {
  for (let n = 0; n < to; n++) yield n;
});
bus.on(Note.type, async ({ value }) => {
  const error = await bus.executeAsync(Echo.create({ value })).catch(String);
  const items = await Array.fromAsync(bus.executeStream(List.create({})));
  console.log(`called ${error}, ${items.length} items`);
});
await bridgeNats(bus, connection, {
  receive: [Add, Count, Note],
  send: [Echo, List],
});

const durable = { jetstream: jetstream(connection) };
bus.on(Tick.type, ({ n }) => console.log(`got ${n}`));
await bridgeNats(bus, connection, { receive: [Tick], group: "mail", durable });
await bridgeNats(sender, connection, { send: [Tick], durable });
for (let n = 0; n < 10; n++) await sender.notifyAsync(Tick.create({ n }));
console.log("ready");
