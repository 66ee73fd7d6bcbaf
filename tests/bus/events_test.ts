import {
  assertEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { MessageBus } from "@talaria/kit";
import { filter, map, Observable } from "rxjs";
import { full } from "../support/project.ts";
import { fail, OrderEvent, runScript, settle, Shipped } from "./support.ts";

Deno.test("base classes get derived events once, in the order of subscription", () => {
  const bus = new MessageBus();
  const log = [];
  bus.on(OrderEvent, () => log.push("base"));
  bus.observe(Object).subscribe(() => log.push("all"));
  bus.on(Shipped, () => log.push("derived"));
  bus.on(OrderEvent, () => log.push("base again"));
  bus.notify(new Shipped());
  assertEquals(log.splice(0), ["base", "all", "derived", "base again"]);
  bus.notify(new OrderEvent());
  assertEquals(log, ["base", "all", "base again"]);
});

Deno.test("any object is an event, so a guard can subscribe to an interface", () => {
  const bus = new MessageBus();
  const ids = [];
  const all = bus.observe(Object);
  assertEquals(all instanceof Observable, true);
  const subscription = all
    .pipe(filter((event) => "id" in event), map((event) => event.id))
    .subscribe((id) => ids.push(id));
  bus.notify({ id: 1 });
  bus.notify(Object.assign(Object.create(null), { id: 2 }));
  bus.notify({ id: 3, constructor: "data" });
  bus.notify(Object.freeze(new Shipped(4)));
  bus.notify([]);
  subscription.unsubscribe();
  bus.notify({ id: 5 });
  assertEquals(ids, [1, 2, 3, 4]);
});

Deno.test("what is no event, class or listener is refused, also with onError", async () => {
  const bus = new MessageBus({ onError() {} });
  for (const event of [null, undefined, "shipped", 1, Shipped]) {
    assertThrows(() => bus.notify(event), TypeError, "must be an object");
    await assertRejects(() => bus.notifyAsync(event), TypeError, "an object");
  }
  assertThrows(() => bus.on("shipped", () => {}), TypeError, "a class");
  assertThrows(() => bus.on(Shipped), TypeError, "a function");
  assertThrows(() => bus.observe(undefined), TypeError, "a class");
});

Deno.test("a signal removes a listener, and an aborted one adds none", () => {
  const bus = new MessageBus();
  const controller = new AbortController();
  const ids = [];
  bus.on(Shipped, ({ id }) => ids.push(id), controller);
  bus.notify(new Shipped(1));
  controller.abort();
  bus.on(Shipped, ({ id }) => ids.push(id), controller);
  bus.notify(new Shipped(2));
  assertEquals(ids, [1]);
});

Deno.test("onError takes what notify would throw, with the event", async () => {
  const reports = [];
  const bus = new MessageBus({ onError: (...report) => reports.push(report) });
  const [event, error] = [new Shipped(), new Error("boom")];
  bus.on(Shipped, fail(error));
  bus.notify(event);
  bus.notify(event);
  await bus.notifyAsync(event);
  assertEquals(reports.length, 3);
  for (const report of reports) {
    assertStrictEquals(report[0], error);
    assertStrictEquals(report[1], event);
  }
});

Deno.test("onError takes the rejection of an async listener at any place", async () => {
  const errors = [];
  const bus = new MessageBus({ onError: (error) => errors.push(error) });
  for (const id of [1, 2, 3]) bus.on(Shipped, () => Promise.reject(id));
  bus.on(Shipped, fail(0));
  bus.on(Shipped, () => Promise.reject(4));
  bus.notify(new Shipped());
  await settle();
  assertEquals(errors, [0, 1, 2, 3, 4]);
});

full.test("without onError, no error is lost", async () => {
  assertEquals(await runScript("uncaught"), [
    "rejection: async listener",
    "rejection: traced async listener",
    "uncaught: listener of a produced event",
    "uncaught: rxjs subscriber",
  ]);
});

Deno.test("notifyAsync starts all listeners at once and awaits them all", async () => {
  const bus = new MessageBus();
  const log = [];
  const error = new Error("first");
  bus.on(Shipped, () => Promise.reject(error));
  bus.on(Shipped, async () => {
    log.push("started");
    await settle();
    log.push("ended");
  });
  const done = bus.notifyAsync(new Shipped());
  assertEquals(log, ["started"]);
  assertStrictEquals(await assertRejects(() => done), error);
  assertEquals(log, ["started", "ended"]);

  bus.on(Shipped, fail("second"));
  const several = await assertRejects(
    () => bus.notifyAsync(new Shipped()),
    AggregateError,
    "Cannot deliver Shipped: 2 errors, the first: first",
  );
  assertEquals(several.errors, [error, "second"]);
});

Deno.test("notifyAsync skips a listener that an earlier one removed", async () => {
  const bus = new MessageBus();
  const log = [];
  bus.on(Shipped, () => log.push("first") && second.dispose());
  const second = bus.on(Shipped, () => log.push("second"));
  await bus.notifyAsync(new Shipped());
  assertEquals(log, ["first"]);
});

Deno.test("what is no signal is refused, and adds no listener", () => {
  const bus = new MessageBus();
  const options = { signal: new AbortController() };
  const expected = [TypeError, "expected an AbortSignal, got an object"];
  assertThrows(() => bus.on(Shipped, fail("heard"), options), ...expected);
  assertThrows(() => bus.events(Shipped, options), ...expected);
  bus.notify(new Shipped());
});
