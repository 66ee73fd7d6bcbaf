import { assertEquals, assertInstanceOf } from "@std/assert";
import { MessageBus } from "@talaria/kit";
import { of } from "rxjs";
import {
  generateMessages,
  heard,
  range,
  until,
  urlOfMessages,
} from "./support/fixture.ts";
import { natsTest } from "./support/nats_server.ts";
import { onNats, onPort, testBoth } from "./support/sides.ts";

const m = await import(urlOfMessages(await generateMessages()));
const EVENTS = [m.TickFactory, m.NoteFactory];
const BOTH_WAYS = { send: EVENTS, receive: EVENTS };
const numbers = (ticks) => ticks.map(({ n }) => n);
const sorted = (ticks) => numbers(ticks).sort((a, b) => a - b);

/** Joins two buses over a channel, until the stack is disposed. */
function link(stack, ...buses) {
  const { port1, port2 } = new MessageChannel();
  for (const port of [port1, port2]) stack.defer(() => port.close());
  return [port1, port2].map((port, index) =>
    stack.use(onPort(port, { bus: buses[index], ...BOTH_WAYS }))
  );
}

/** Sends a `Note` from each bus and waits for all of them, which come after all earlier events. */
async function settle(buses) {
  const notes = buses.map((bus) => heard(bus, m.Note));
  for (const bus of buses) bus.notify(new m.Note(0));
  await until(() => notes.every(({ length }) => length >= buses.length));
}

testBoth(
  "events cross both ways, in order, as instances and with no echo",
  async (join) => {
    const { a, b } = await join(EVENTS, BOTH_WAYS, BOTH_WAYS);
    const [here, there] = [heard(a.bus, m.Tick), heard(b.bus, m.Tick)];
    b.bus.on(m.Tick, ({ n }) => n === 99 && b.bus.notify(new m.Tick(100)));
    for (const n of range(100)) a.bus.notify(new m.Tick(n));
    await until(() => here.length > 100);
    await settle([a.bus, b.bus]);
    assertEquals([numbers(here), numbers(there)], [range(101), range(101)]);
    assertInstanceOf(there[0], m.Tick);
  },
);

testBoth("one object that is notified twice crosses twice", async (join) => {
  const { a, b } = await join(EVENTS);
  const ticks = heard(b.bus, m.Tick);
  const tick = new m.Tick(1);
  a.bus.notify(tick);
  a.bus.notify(tick);
  await until(() => ticks.length === 2);
});

testBoth(
  "only listed classes cross, and a derived one as itself",
  async (join) => {
    const { a, b } = await join([m.TickFactory, m.LoudTickFactory]);
    const all = heard(b.bus, Object);
    class Secret extends m.Tick {}
    for (
      const event of [
        new Secret(1),
        new m.Note(2),
        { n: 3 },
        new m.LoudTick(4),
        new m.Tick(5),
      ]
    ) a.bus.notify(event);
    await until(() => all.at(-1)?.n === 5);
    assertEquals(all, [new m.LoudTick(4), new m.Tick(5)]);
  },
);

testBoth("a producer's events cross", async (join) => {
  const { a, b } = await join(EVENTS);
  const ticks = heard(b.bus, m.Tick);
  a.bus.produce(m.Tick, of(new m.Tick(1), { n: 2 }));
  await until(() => ticks.length === 2);
  assertEquals(ticks, [new m.Tick(1), new m.Tick(2)]);
});

testBoth(
  "a listener's error goes to the bus's onError with its event, by default",
  async (join) => {
    const seen = [];
    const bus = new MessageBus({
      onError: (error, event) => seen.push([error.message, event]),
    });
    const { a } = await join(EVENTS, {}, { bus, onError: undefined });
    bus.on(m.Tick, ({ n }) => Promise.reject(new Error(`boom ${n}`)));
    a.bus.notify(new m.Tick(1));
    a.bus.notify(new m.Tick(2));
    await until(() => seen.length === 2);
    assertEquals(seen, [["boom 1", new m.Tick(1)], ["boom 2", new m.Tick(2)]]);
  },
);

testBoth(
  "close waits for the listeners of events that have come",
  async (join) => {
    const { a, b } = await join(EVENTS);
    const log = [];
    b.bus.on(m.Tick, async () => {
      log.push("started");
      await new Promise((resolve) => setTimeout(resolve, 100));
      log.push("finished");
    });
    a.bus.notify(new m.Tick(1));
    await until(() => log.length > 0);
    await b.bridge.close();
    assertEquals(log, ["started", "finished"]);
  },
);

for (
  const [shape, edges] of Object.entries({
    star: [[0, 1], [0, 2], [0, 3]],
    ring: [[0, 1], [1, 2], [2, 3], [3, 0]],
    mesh: [[0, 1], [0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]],
  })
) {
  Deno.test(`in a ${shape} of ports, every bus gets each event once`, async () => {
    await using stack = new AsyncDisposableStack();
    const buses = range(4).map(() => new MessageBus());
    const ticks = buses.map((bus) => heard(bus, m.Tick));
    for (const [from, to] of edges) link(stack, buses[from], buses[to]);
    for (const n of range(40)) buses[n % 4].notify(new m.Tick(n));
    await settle(buses);
    await stack.disposeAsync();
    for (const each of ticks) assertEquals(sorted(each), range(40));
  });
}

natsTest(
  "every process gets each event once, also with a port as a second way",
  async (server) => {
    await using stack = new AsyncDisposableStack();
    const buses = range(4).map(() => new MessageBus());
    const ticks = buses.map((bus) => heard(bus, m.Tick));
    for (const bus of buses.slice(1)) {
      stack.use(
        await onNats(server, { bus, ...BOTH_WAYS }),
      );
    }
    link(stack, buses[0], buses[1]);
    link(stack, buses[1], buses[2]);
    for (const n of range(40)) buses[n % 4].notify(new m.Tick(n));
    await settle(buses);
    await stack.disposeAsync();
    for (const each of ticks) assertEquals(sorted(each), range(40));
  },
);

natsTest(
  "a group gives each event to one member, and to every other group",
  async (server) => {
    await using sender = await onNats(server, { send: EVENTS });
    await using first = await onNats(server, { ...BOTH_WAYS, group: "mail" });
    await using second = await onNats(server, {
      receive: EVENTS,
      group: "mail",
    });
    await using other = await onNats(server, {
      receive: EVENTS,
      group: "audit",
    });
    const [one, two, all] = [first, second, other].map(({ bus }) =>
      heard(bus, m.Tick)
    );
    // Half come from a member, which has then heard them for its group.
    for (const n of range(400)) {
      (n % 2 ? first : sender).bus.notify(
        new m.Tick(n),
      );
    }
    await until(() => all.length === 400);
    await Promise.all([first.bridge.close(), second.bridge.close()]);
    assertEquals([sorted([...one, ...two]), sorted(all)], [
      range(400),
      range(400),
    ]);
    assertEquals([one.length > 200, two.length > 0], [true, true]);
  },
);

natsTest("a plain event misses a process that is not there", async (server) => {
  await using sender = await onNats(server, { send: EVENTS });
  sender.bus.notify(new m.Tick(1));
  await sender.connection.flush();
  await using late = await onNats(server, { receive: EVENTS });
  const ticks = heard(late.bus, m.Tick);
  sender.bus.notify(new m.Tick(2));
  await until(() => ticks.length > 0);
  assertEquals(numbers(ticks), [2]);
});

testBoth(
  "an event keeps a read-only field that has an initializer",
  async (join) => {
    const { a, b } = await join([m.StampedFactory]);
    const received = heard(b.bus, m.Stamped);
    const sent = new m.Stamped();
    a.bus.notify(sent);
    await until(() => received.length === 1);
    assertEquals(received[0].id, sent.id);
  },
);

testBoth("only an event with the very same key is a copy", async (join) => {
  const { b, inject } = await join([m.TickFactory]);
  const ticks = heard(b.bus, m.Tick);
  const keys = [
    ...["", "0", "00", "1", "01", "10", "a", "a0", "a1", "a.1", "b.1", "1a"],
    ...["a.4294967297", "a.1000000001", "a.2000000001", "a.999999999"],
    ...range(70).map((n) => `c.${n}`),
  ];
  for (const key of [...keys, ...keys.toReversed(), "last"]) {
    const data = { n: [...keys, "last"].indexOf(key) };
    const frame = {
      v: 1,
      kind: "event",
      name: "test.Tick",
      key,
      via: [],
      data,
    };
    inject("event.test.Tick", JSON.stringify(frame));
  }
  await until(() => ticks.at(-1)?.n === keys.length);
  assertEquals(ticks.map(({ n }) => n), range(keys.length + 1));
});
