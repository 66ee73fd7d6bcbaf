import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { MessageBus } from "@talaria/kit";
import { Subject } from "rxjs";
import { OrderEvent, Shipped } from "./support.ts";

const DONE = { value: undefined, done: true };

async function take(events, count) {
  const ids = [];
  while (ids.length < count) ids.push((await events.next()).value.id);
  return ids;
}

Deno.test("for await reads buffered and later events, and break unsubscribes", async () => {
  const bus = new MessageBus();
  const source = new Subject();
  bus.produce(Shipped, source);
  const events = bus.events(OrderEvent);
  bus.notify(new Shipped(1));
  setTimeout(() => source.next(new Shipped(2)));
  const ids = [];
  for await (const { id } of events) if (ids.push(id) === 2) break;
  assertEquals([ids, source.observed], [[1, 2], false]);
});

Deno.test("a full buffer gives what it holds, then fails", async () => {
  const bus = new MessageBus();
  const events = bus.events(Shipped);
  for (let id = 1; id <= 1030; id++) bus.notify(new Shipped(id));
  assertEquals((await take(events, 1024)).at(-1), 1024);
  await assertRejects(() => events.next(), RangeError, "more than 1024");
  assertEquals(await events.next(), DONE);
});

Deno.test("a full buffer can drop the oldest or the newest", async () => {
  const bus = new MessageBus();
  using late = bus.events(Shipped, { capacity: 2, overflow: "dropOldest" });
  using early = bus.events(Shipped, { capacity: 2, overflow: "dropNewest" });
  for (const id of [1, 2, 3, 4]) bus.notify(new Shipped(id));
  assertEquals(await take(late, 2), [3, 4]);
  assertEquals(await take(early, 2), [1, 2]);
  bus.notify(new Shipped(5));
  assertEquals(await take(early, 1), [5]);
});

Deno.test("an abort rejects a waiting read, and dispose ends one", async () => {
  const bus = new MessageBus();
  const controller = new AbortController();
  const read = bus.events(Shipped, controller).next();
  controller.abort(new Error("stop"));
  await assertRejects(() => read, Error, "stop");
  const late = bus.events(Shipped, controller);
  await assertRejects(() => late.next(), Error, "stop");

  const events = bus.events(Shipped);
  const reads = [events.next(), events.next()];
  events.dispose();
  assertEquals(await Promise.all(reads), [DONE, DONE]);
});

Deno.test("a buffer without a bound is refused", () => {
  const bus = new MessageBus();
  for (const capacity of [0, -1, 1.5, Infinity, NaN]) {
    assertThrows(() => bus.events(Shipped, { capacity }), RangeError);
  }
  assertThrows(() => bus.events(Shipped, { overflow: "grow" }), RangeError);
});
