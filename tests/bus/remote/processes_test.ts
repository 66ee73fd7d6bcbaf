import { jetstream } from "@nats-io/jetstream";
import { assert, assertEquals, assertRejects } from "@std/assert";
import {
  BridgeTimeoutError,
  NoResponderError,
  PeerLostError,
} from "@talaria/kit/nats";
import { numbersAfter, spawnScript } from "./support/child.ts";
import {
  lettersOf,
  m,
  messages,
  publisher,
  settled,
  store,
} from "./support/durable.ts";
import { range, until } from "./support/fixture.ts";
import { natsTest } from "./support/nats_server.ts";
import { onNats } from "./support/sides.ts";

const COMMANDS = [m.AddFactory, m.EchoFactory, m.CountFactory];

function spawn(role, server, ...args) {
  return spawnScript("process.ts", role, server.address, messages, ...args);
}

natsTest(
  "10,000 commands over three handlers are each answered exactly once",
  async (server) => {
    await using stack = new AsyncDisposableStack();
    const handlers = range(3).map(() => stack.use(spawn("handler", server)));
    await Promise.all(handlers.map((handler) => handler.said(/^ready/)));
    await using a = await onNats(server, { send: COMMANDS, timeout: 120_000 });

    const sums = await Promise.all(
      range(10_000).map((n) => a.bus.executeAsync(new m.Add(n, n))),
    );
    assertEquals(sums, range(10_000).map((n) => 2 * n));
    // A closed bridge leaves nothing that keeps its process alive.
    for (const handler of handlers) {
      assertEquals(
        (await handler.kill("SIGTERM")).code,
        0,
      );
    }
    assertEquals(numbersAfter("ran", ...handlers), range(10_000));
    assert(
      handlers.every((handler) => numbersAfter("ran", handler).length > 1000),
    );
    assertEquals(a.errors, []);
  },
);

natsTest(
  "a handler killed mid-stream fails the stream, which no other takes up",
  async (server) => {
    await using handler = spawn("handler", server);
    await handler.said(/^ready/);
    await using a = await onNats(server, { send: COMMANDS, timeout: Infinity });
    const items = a.bus.executeStream(new m.Count(1e9));
    const read = [(await items.next()).value];
    await using spare = await onNats(server, { receive: COMMANDS });
    spare.bus.handle(m.Count, async function* () {
      yield -1;
    });

    await assertRejects(
      async () => {
        for await (const n of items) {
          if (read.push(n) === 100) await handler.kill();
        }
      },
      PeerLostError,
      "its handler's process is gone",
    );
    assert(read.length >= 100 && read.length <= 116, `read ${read.length}`);
    assertEquals(read, range(read.length));
  },
);

natsTest(
  "a handler killed in a long command fails it before the time-out",
  async (server) => {
    await using handler = spawn("handler", server);
    await handler.said(/^ready/);
    await using a = await onNats(server, { send: COMMANDS, timeout: 60_000 });
    let probes = 0;
    const watching = a.connection.subscribe("_INBOX.*.c.*", {
      max: 1,
      callback: () => probes++,
    });
    const failed = assertRejects(
      () => a.bus.executeAsync(new m.Echo()),
      PeerLostError,
    );
    await watching.closed;
    await handler.kill();
    await failed;
    assertEquals(probes, 1);
  },
);

natsTest("a reader killed mid-stream frees its handler", async (server) => {
  await using b = await onNats(server, { receive: COMMANDS });
  let reason;
  b.bus.handle(m.Count, async function* (_, { signal }) {
    try {
      yield* range(1000);
    } finally {
      reason = signal.reason;
    }
  });
  await using reader = spawn("reader", server);
  await reader.said(/^ready/);
  await reader.kill();
  await until(() => reason instanceof PeerLostError);
});

natsTest(
  "commands flow again after a restart of the server, and none is repeated",
  async (server) => {
    await using handler = spawn("handler", server);
    await handler.said(/^ready/);
    await using a = await onNats(server, {
      send: [m.AddFactory, m.EchoFactory],
      timeout: 2000,
    });
    const hanging = a.bus.executeAsync(new m.Echo()).catch((error) => error);
    await handler.said(/^hanging/);

    await server.stop();
    await assertRejects(
      () => a.bus.executeAsync(new m.Add(-1, 0)),
      BridgeTimeoutError,
    );
    assert(await hanging instanceof BridgeTimeoutError);
    await server.resume();

    let n = 0;
    await until(() =>
      a.bus.executeAsync(new m.Add(++n, 1)).then(
        (sum) => sum === n + 1,
        (error) => {
          assert(
            error instanceof NoResponderError ||
              error instanceof BridgeTimeoutError,
            error,
          );
        },
      )
    );
    await handler.said(new RegExp(`^ran ${n}$`));
    const ran = numbersAfter("ran", handler);
    assertEquals(ran, [...new Set(ran)]);
    assertEquals(handler.lines.filter((line) => line === "hanging").length, 1);
  },
);

natsTest(
  "of 10,000 durable events none is lost, with the consumer killed twice",
  async (server) => {
    const connection = await server.connect();
    await using a = await onNats(server, {
      connection,
      send: [m.TickFactory],
      durable: { jetstream: jetstream(connection) },
    });
    let next = 0;
    const publishing = Promise.all(
      range(50).map(async () => {
        while (next < 10_000) await a.bus.notifyAsync(new m.Tick(next++));
      }),
    );

    await using first = spawn("consumer", server, "2500");
    await first.said(/^stalled/);
    await first.kill();
    await using second = spawn("consumer", server, "3000");
    await second.said(/^stalled/);
    await second.kill();
    await publishing;
    assert(numbersAfter("got", first, second).length <= 5500);

    await using third = spawn("consumer", server, "Infinity");
    const got = () => [...new Set(numbersAfter("got", first, second, third))];
    await until(() => third.lines.length >= 4500 && got().length === 10_000);
    assertEquals(got(), range(10_000));
    assertEquals(
      [first, second, third].flatMap(({ lines }) =>
        lines.filter((line) => line.startsWith("error"))
      ),
      [],
    );
  },
);

natsTest(
  "an event that ends its process takes no other with it",
  async (server) => {
    await using a = await publisher(server);
    await store(a, range(100));
    await using stack = new AsyncDisposableStack();
    const lives = [];
    // Among all, among 16, among 4, and alone.
    for (const _ of range(4)) {
      lives.push(stack.use(spawn("fragile", server)));
      assertEquals((await lives.at(-1).ended()).code, 7);
    }
    lives.push(stack.use(spawn("fragile", server)));
    await settled(a, "fragile@test+Tick");
    const healthy = range(100).filter((n) => n !== 10);
    const got = () => [...new Set(numbersAfter("got", ...lives))];
    await until(() => got().length >= 99);
    const letters = await lettersOf(a);
    assertEquals([got(), letters.map(({ data }) => data.n)], [healthy, [10]]);
    // The number is of those that were under way beside it.
    assertEquals(numbersAfter("beside", lives[3]), [0]);
  },
);
