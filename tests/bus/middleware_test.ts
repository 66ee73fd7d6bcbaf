import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { AsyncCommand, MessageBus } from "@talaria/kit";
import {
  Count,
  Echo,
  fail,
  List,
  OrderEvent,
  settle,
  Shipped,
} from "./support.ts";

function makeBus(log, options?) {
  const bus = new MessageBus(options);
  bus.handle(Echo, ({ text }) => log.push("echo") && text);
  bus.handle(Count, () => settle().then(() => log.push("count") && 3));
  bus.handle(List, async function* () {
    try {
      yield* [1, 2];
    } finally {
      log.push("closed");
    }
  });
  bus.on(Shipped, () => void log.push("heard"));
  return bus;
}

Deno.test("one middleware wraps every style until its end", async () => {
  const log = [];
  const bus = makeBus(log);
  bus.use((_, next, { method, name }) => {
    log.push(`${method} ${name}`);
    return next(({ ok }) => log.push(ok));
  });
  assertEquals(bus.execute(new Echo("at once")), "at once");
  assertEquals(await bus.executeAsync(Count), 3);
  for await (const item of bus.executeStream(List)) log.push(item);
  bus.notify(new Shipped());
  await bus.notifyAsync(new Shipped());
  assertEquals(log, [
    ...["execute Echo", "echo", true],
    ...["executeAsync Count", "count", true],
    ...["executeStream List", 1, 2, "closed", true],
    ...["notify Shipped", "heard", true],
    ...["notifyAsync Shipped", "heard", true],
  ]);
});

Deno.test("the first middleware is outermost, and each holds from use to dispose", async () => {
  const log = [];
  const bus = makeBus(log);
  async function sendAll() {
    bus.execute(new Echo());
    await bus.executeAsync(new Count());
    bus.notify(new Shipped());
    return log.splice(0).join(" ");
  }
  assertEquals(await sendAll(), "echo count heard");
  const used = ["()", "[]"].map(([open, close]) =>
    bus.use((_, next) => log.push(open) && next(() => log.push(close)))
  );
  for (const _ of [1, 2]) {
    assertEquals(await sendAll(), "( [ echo ] ) ( [ count ] ) ( [ heard ] )");
  }
  for (const middleware of used) middleware.dispose();
  assertEquals(await sendAll(), "echo count heard");
});

Deno.test("middleware for a class wraps it and its derived classes alone", async () => {
  const log = [];
  const bus = makeBus(log);
  bus.use(Echo, (_, next) => next().toUpperCase());
  bus.use(AsyncCommand, async (_, next) => await next() + 1);
  bus.use(List, async function* (_, next) {
    for await (const item of next()) yield item * 10;
  });
  bus.use(OrderEvent, ({ id }, next) => id > 0 ? next() : undefined);
  assertEquals(bus.execute(new Echo("a")), "A");
  assertEquals(await bus.executeAsync(Count), 4);
  assertEquals(await Array.fromAsync(bus.executeStream(List)), [10, 20]);
  log.length = 0;
  bus.notify(new Shipped(0));
  bus.notify(new Shipped(1));
  assertEquals(log, ["heard"]);
});

Deno.test("middleware can retry, as next rejects and never throws", async () => {
  const bus = new MessageBus();
  let attempts = 0;
  bus.handle(Count, () => attempts++ ? Promise.resolve(attempts) : fail(0)());
  bus.use(Count, (_, next) => next().catch(() => next()));
  assertEquals(await bus.executeAsync(Count), 2);
});

Deno.test("middleware learns of each failure, a missing handler included", async () => {
  const bus = new MessageBus({ onError() {} });
  const errors = [];
  bus.use((_, next) => next(({ error }) => errors.push(error.message)));
  bus.handle(Count, () => Promise.reject(new Error("count")));
  bus.handle(List, async function* () {
    yield 1;
    throw new Error("list");
  });
  bus.on(Shipped, fail(new Error("listener")));
  assertThrows(() => bus.execute(Echo));
  await assertRejects(() => bus.executeAsync(Count));
  await assertRejects(() => Array.fromAsync(bus.executeStream(List)));
  bus.notify(new Shipped());
  assertEquals(errors, [
    "Cannot execute Echo: no handler is registered for it",
    "count",
    "list",
    "listener",
  ]);
});

Deno.test("a wrapped stream ends on break and on abort", async () => {
  const log = [];
  const bus = makeBus(log);
  bus.use((_, next) => next((outcome) => log.push(outcome)));
  for await (const _ of bus.executeStream(List)) break;
  const controller = new AbortController();
  await bus.executeStream(List, controller).next();
  controller.abort("why");
  await settle();
  assertEquals(log, [
    ...["closed", { ok: true }],
    ...["closed", { ok: false, error: "why" }],
  ]);
});

Deno.test("an abort while middleware waits keeps the handler from starting", async () => {
  const log = [];
  const bus = makeBus(log);
  const controller = new AbortController();
  bus.use(Count, (_, next) => settle().then(() => next()));
  const result = bus.executeAsync(Count, controller);
  controller.abort(new Error("stop"));
  await assertRejects(() => result, Error, "stop");
  assertEquals(log, []);
});

Deno.test("async middleware cannot change a style, or lose a rejection", async () => {
  const errors = [];
  const bus = makeBus([], { onError: (error) => errors.push(error) });
  bus.use(async (_, next) => await next());
  assertThrows(() => bus.execute(Echo), TypeError, "its middleware must");
  bus.on(Shipped, fail("boom"));
  bus.notify(new Shipped());
  await settle();
  assertEquals(errors, ["boom"]);
  assertThrows(() => bus.use(Echo, undefined), TypeError, "a function");
});
