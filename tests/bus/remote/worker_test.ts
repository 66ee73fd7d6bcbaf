import {
  assertEquals,
  assertInstanceOf,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import {
  BridgeClosedError,
  BridgeTimeoutError,
  PeerLostError,
} from "@talaria/kit/remote";
import {
  generateMessages,
  heard,
  range,
  until,
  urlOfMessages,
} from "./support/fixture.ts";
import { onPort } from "./support/sides.ts";

const messages = urlOfMessages(await generateMessages());
const m = await import(messages);
const LISTS = {
  send: [m.EchoFactory, m.AddFactory, m.CountFactory, m.TickFactory],
  receive: [m.NoteFactory],
};

function start(options = {}, url = import.meta.resolve("./support/worker.ts")) {
  const worker = new Worker(url, { type: "module", name: messages });
  const side = onPort(worker, { ...LISTS, ...options });
  return {
    ...side,
    worker,
    act: (name) => side.bus.executeAsync(new m.Echo(name)),
    async [Symbol.asyncDispose]() {
      await side.bridge.close();
      worker.terminate();
    },
  };
}

Deno.test("what is sent to a worker that is still loading waits for it", async () => {
  await using side = start();
  const notes = heard(side.bus, m.Note);
  side.bus.notify(new m.Tick(7));
  const [sum, items] = await Promise.all([
    side.bus.executeAsync(new m.Add(1, 2)),
    Array.fromAsync(side.bus.executeStream(new m.Count(100))),
  ]);
  await until(() => notes.length > 0);
  assertEquals([sum, items, notes, side.errors], [3, range(100), [
    new m.Note(7),
  ], []]);
});

Deno.test("close waits for a worker's listeners, so that it can then be terminated", async () => {
  await using side = start();
  const notes = heard(side.bus, m.Note);
  side.bus.notify(new m.Tick(1));
  await side.bridge.close();
  assertEquals([notes, side.errors, await side.bridge.closed], [
    [new m.Note(1)],
    [],
    undefined,
  ]);
});

for (const death of ["throw", "reject", "close", "terminate"]) {
  Deno.test(`a worker that dies by ${death} fails its commands, present and future`, async () => {
    await using side = start({ timeout: Infinity });
    const items = side.bus.executeStream(new m.Count(1e9));
    await items.next();
    const pending = side.act(death === "terminate" ? "hang" : death);
    if (death === "terminate") side.worker.terminate();
    const error = await assertRejects(
      () => pending,
      PeerLostError,
      "test.Echo: the worker has died",
    );
    if (death === "throw" || death === "reject") {
      assertStringIncludes(error.cause.message, "Out of tea");
    }
    await assertRejects(() => Array.fromAsync(items), PeerLostError);
    await assertRejects(
      () => side.bus.executeAsync(new m.Add(1, 2)),
      PeerLostError,
    );
    assertEquals(side.bus.canExecute(new m.Add(1, 2)), false);
    assertInstanceOf(await side.bridge.closed, PeerLostError);
    assertInstanceOf(side.errors.at(-1), PeerLostError);
    side.bus.notify(new m.Tick(1));
  });
}

Deno.test("a worker's last answer arrives, and a new worker takes its place", async () => {
  await using first = start();
  assertEquals(await first.act("answerAndClose"), undefined);
  assertInstanceOf(await first.bridge.closed, PeerLostError);
  await using second = start({ bus: first.bus });
  await first.bridge.close();
  assertEquals(await second.bus.executeAsync(new m.Add(1, 2)), 3);
});

Deno.test("a worker that is terminated while it loads fails its commands", async () => {
  await using side = start({ timeout: 60_000 });
  const pending = side.act("hang");
  side.worker.terminate();
  await assertRejects(() => pending, PeerLostError);
  assertEquals(Object.hasOwn(side.worker, "terminate"), false);
});

Deno.test("a worker that is busy is not taken for dead", async () => {
  await using side = start();
  assertEquals([await side.act("spin"), side.errors], ["done", []]);
});

Deno.test("a worker that fails to load fails its commands", async () => {
  await using side = start(
    { timeout: Infinity },
    "data:text/javascript,throw new Error('Bad start')",
  );
  const error = await assertRejects(() => side.act("hang"), PeerLostError);
  assertStringIncludes(error.cause.message, "Bad start");
});

Deno.test("a command that times out before the other side is there never runs", async () => {
  const { port1, port2 } = new MessageChannel();
  const a = onPort(port1, { send: [m.AddFactory, m.TickFactory], timeout: 20 });
  await assertRejects(
    () => a.bus.executeAsync(new m.Add(1, 2)),
    BridgeTimeoutError,
  );
  a.bus.notify(new m.Tick(1));
  const b = onPort(port2, { receive: [m.AddFactory, m.TickFactory] });
  const log = heard(b.bus, m.Tick);
  b.bus.handle(m.Add, (command) => Promise.resolve(log.push(command)));
  await a.bridge.close();
  assertEquals([log, await b.bridge.closed], [[new m.Tick(1)], undefined]);
  port1.close();
  port2.close();
});

Deno.test("after the other side has closed, commands say so", async () => {
  const { port1, port2 } = new MessageChannel();
  const a = onPort(port1, { send: [m.AddFactory] });
  await onPort(port2, { receive: [m.AddFactory] }).bridge.close();
  assertEquals(await a.bridge.closed, undefined);
  await assertRejects(
    () => a.bus.executeAsync(new m.Add(1, 2)),
    BridgeClosedError,
    "the other side has closed",
  );
  await a.bridge.close();
  assertEquals(a.bus.canHandle(m.Add), false);
  port1.close();
  port2.close();
});

Deno.test("the death of a worker is noticed through a port that it holds", async () => {
  const { port1, port2 } = new MessageChannel();
  const source = `
    import { MessageBus } from "${import.meta.resolve("@talaria/kit")}";
    import { bridgePort } from "${import.meta.resolve("@talaria/kit/remote")}";
    import { Echo, EchoFactory } from "${messages}";
    self.onmessage = ({ ports }) => {
      const bus = new MessageBus();
      bus.handle(Echo, async ({ value }) => value ?? await new Promise(() => self.close()));
      bridgePort(bus, ports[0], { receive: [EchoFactory] });
    };`;
  const worker = new Worker(
    `data:text/javascript,${encodeURIComponent(source)}`,
    { type: "module" },
  );
  worker.postMessage(null, [port2]);
  await using side = onPort(port1, { send: [m.EchoFactory] });
  assertEquals(await side.bus.executeAsync(new m.Echo(1)), 1);
  await assertRejects(
    () => side.bus.executeAsync(new m.Echo()),
    PeerLostError,
    "the port is gone",
  );
  port1.close();
});
