import { assertEquals, assertInstanceOf, assertRejects } from "@std/assert";
import { AsyncCommand } from "@talaria/kit";
import {
  BridgeClosedError,
  BridgeError,
  InvalidMessageError,
  NoResponderError,
  PeerLostError,
} from "@talaria/kit/nats";
import {
  aborted,
  factoryNamed,
  generateMessages,
  heard,
  range,
  until,
  urlOfMessages,
} from "./support/fixture.ts";
import { natsTest } from "./support/nats_server.ts";
import { onNats } from "./support/sides.ts";

const m = await import(urlOfMessages(await generateMessages()));
const ALL = [m.AddFactory, m.EchoFactory, m.CountFactory, m.TickFactory];
const add = ({ a, b }) => Promise.resolve(a + b);

for (const ending of ["close", "drain"]) {
  natsTest(
    `a connection's ${ending} fails its commands, present and future`,
    async (server) => {
      await using a = await onNats(server, { send: ALL, timeout: Infinity });
      await using b = await onNats(server, { receive: ALL });
      let stop;
      b.bus.handle(m.Echo, (_, { signal }) => stop = aborted(signal));
      const pending = assertRejects(
        () => a.bus.executeAsync(new m.Echo()),
        BridgeClosedError,
      );
      await until(() => stop !== undefined);
      await a.connection[ending]();
      await pending;
      await assertRejects(
        () => a.bus.executeAsync(new m.Add(1, 2)),
        BridgeClosedError,
      );
      assertInstanceOf(await a.bridge.closed, BridgeClosedError);
      a.bus.notify(new m.Tick(1));
      await stop;
      await assertRejects(
        () => onNats(server, { connection: a.connection }),
        BridgeClosedError,
      );
      assertEquals(a.errors, []);
    },
  );
}

natsTest(
  "a handler that closes under load loses no command",
  async (server) => {
    await using a = await onNats(server, { send: ALL });
    await using leaving = await onNats(server, { receive: ALL });
    await using staying = await onNats(server, { receive: ALL });
    staying.bus.handle(m.Add, add);
    leaving.bus.handle(m.Add, (command) => {
      if (command.a > 200) leaving.bridge.close();
      return add(command);
    });
    let next = 0;
    await Promise.all(
      range(50).map(async () => {
        for (let n; (n = next++) < 2000;) {
          assertEquals(await a.bus.executeAsync(new m.Add(n, 1)), n + 1);
        }
      }),
    );
    await leaving.bridge.closed;
  },
);

natsTest("any messageName has a subject of its own", async (server) => {
  const names = [
    "*",
    ">",
    "a.*",
    "a.>",
    "a.b",
    "a b",
    "a..b",
    ".a",
    "a.",
    "a\r\nPUB x 0",
    "~002a",
    "é",
    "\ud800",
    "😀".repeat(100),
  ];
  const factories = names.map((name) => factoryNamed(name, AsyncCommand));
  await using a = await onNats(server, { send: factories });
  await using b = await onNats(server, { receive: factories });
  for (const { type } of factories) {
    b.bus.handle(type, () => Promise.resolve(type.messageName));
  }
  assertEquals(
    await Promise.all(factories.map(({ type }) => a.bus.executeAsync(type))),
    names,
  );
  assertEquals(b.errors, []);
});

natsTest("a prefix keeps apps apart", async (server) => {
  await using a = await onNats(server, { send: ALL, prefix: "shop.eu" });
  await using other = await onNats(server, { receive: ALL });
  other.bus.handle(m.Add, add);
  await assertRejects(
    () => a.bus.executeAsync(new m.Add(1, 2)),
    NoResponderError,
  );
  await using b = await onNats(server, { receive: ALL, prefix: "shop.eu" });
  b.bus.handle(m.Add, add);
  assertEquals(await a.bus.executeAsync(new m.Add(1, 2)), 3);
  for (const bad of ["", "a.*", "a b", "a.", 1, "a".repeat(49)]) {
    for (const key of ["prefix", "group"]) {
      await assertRejects(
        () => onNats(server, { connection: a.connection, [key]: bad }),
        TypeError,
        `${key} must be`,
      );
    }
  }
  await assertRejects(
    () => onNats(server, { connection: Promise.resolve() }),
    TypeError,
    "a NATS connection",
  );
});

natsTest(
  "a frame counts only on its own subject, and a call needs a reply subject",
  async (server) => {
    await using b = await onNats(server, { receive: ALL });
    const log = heard(b.bus, m.Tick);
    b.bus.handle(m.Add, (command) => Promise.resolve(log.push(command)));
    const call =
      '{"v":1,"kind":"call","id":1,"name":"test.Add","data":{"a":1,"b":2}}';
    const event =
      '{"v":1,"kind":"event","name":"test.Tick","key":"k","via":[],"data":{"n":1}}';
    b.connection.publish("talaria.command.test.Echo", call, { reply: "x" });
    b.connection.publish("talaria.event.test.Tick", call, { reply: "x" });
    b.connection.publish("talaria.command.test.Add", event);
    b.connection.publish("talaria.command.test.Add", call);
    b.connection.publish("talaria.command.test.Add", call, {
      reply: "x".repeat(3000),
    });
    await until(() => b.errors.length === 5);
    assertEquals([log, b.errors.map(({ reason }) => reason)], [
      [],
      Array(5).fill("malformed"),
    ]);
  },
);

natsTest("the server's max_payload is a limit too", async (server) => {
  await using a = await onNats(server, { send: ALL });
  await assertRejects(
    () => a.bus.executeAsync(new m.Echo("x".repeat(5000))),
    InvalidMessageError,
    "4096 bytes",
  );
}, "max_payload: 4096");

natsTest(
  "a bridge keeps to its connection's inbox, and tells of a refused subscription",
  async (server) => {
    const connect = () =>
      server.connect({ user: "app", pass: "test", inboxPrefix: "mine" });
    await using a = await onNats(server, {
      connection: await connect(),
      send: [m.AddFactory],
    });
    await using b = await onNats(server, {
      connection: await connect(),
      receive: [m.AddFactory],
    });
    b.bus.handle(m.Add, add);
    assertEquals(await a.bus.executeAsync(new m.Add(1, 2)), 3);
    await assertRejects(
      () =>
        onNats(server, {
          bus: a.bus,
          connection: a.connection,
          send: [m.EchoFactory],
          receive: [m.TickFactory],
        }),
      BridgeError,
      "Permissions Violation",
    );
    assertEquals(a.bus.canHandle(m.Echo), false);
  },
  `authorization { users: [{
  user: app, password: test,
  permissions: { subscribe: ["mine.>", "talaria.command.test.>", "talaria.cancel.test.>"] }
}] }`,
);

natsTest("a stream with a gap fails rather than skip items", async (server) => {
  await using a = await onNats(server, { send: ALL });
  a.connection.subscribe("talaria.command.test.Count", {
    callback(_, message) {
      for (const index of [0, 2]) {
        message.respond(
          JSON.stringify({ v: 1, kind: "item", id: 1, index, data: index }),
        );
      }
    },
  });
  const items = a.bus.executeStream(new m.Count(3));
  assertEquals((await items.next()).value, 0);
  await assertRejects(() => items.next(), PeerLostError, "items were lost");
});
