import { assertEquals, assertThrows } from "@std/assert";
import { MessageBus } from "@talaria/kit";
import { defer, map, of, range, Subject, take, tap } from "rxjs";
import { Echo, fail, OrderEvent, settle, Shipped } from "./support.ts";

Deno.test("a source is subscribed once while anyone listens, whichever came first", () => {
  for (const sourceFirst of [true, false]) {
    const bus = new MessageBus();
    const source = new Subject();
    const log = [];
    const listen = (type) => bus.on(type, ({ id }) => log.push(type.name + id));
    listen(Echo);
    if (sourceFirst) bus.produce(Shipped, source);
    assertEquals(source.observed, false);
    const listening = [Shipped, OrderEvent, Object].map(listen);
    if (!sourceFirst) bus.produce(Shipped, source);
    source.next(new Shipped(1));
    bus.notify(new Shipped(2));
    assertEquals(
      log.join(),
      "Shipped1,OrderEvent1,Object1,Shipped2,OrderEvent2,Object2",
    );
    for (const listener of listening) {
      assertEquals(source.observed, true);
      listener.dispose();
    }
    assertEquals(source.observed, false);
    listen(OrderEvent);
    assertEquals(source.observed, true);
  }
});

Deno.test("a disposed source is unsubscribed for good", () => {
  const bus = new MessageBus();
  const source = new Subject();
  bus.on(Shipped, () => {});
  bus.produce(Shipped, source).dispose();
  bus.on(Shipped, () => {});
  assertEquals(source.observed, false);
});

Deno.test("a source's error or end does not end the subscribers", () => {
  const log = [];
  const bus = new MessageBus({ onError: (...report) => log.push(report) });
  const [failing, ending] = [new Subject(), new Subject()];
  bus.produce(Shipped, failing);
  bus.produce(Shipped, ending);
  bus.observe(Shipped).subscribe({
    next: ({ id }) => log.push(id),
    error: () => log.push("error"),
    complete: () => log.push("complete"),
  });
  failing.error("boom");
  ending.next(new Shipped(1));
  ending.complete();
  bus.notify(new Shipped(2));
  assertEquals(log, [["boom", undefined], 1, 2]);
});

Deno.test("without onError, a source's error is logged", () => {
  const { error } = console;
  const logged = [];
  console.error = (...parts) => logged.push(parts);
  try {
    const bus = new MessageBus();
    bus.produce(Shipped, defer(fail("boom")));
    bus.on(Shipped, () => {});
  } finally {
    console.error = error;
  }
  assertEquals(logged, [["Cannot produce Shipped:", "boom"]]);
});

Deno.test("a source that emits as it starts is heard, and can be stopped", () => {
  const bus = new MessageBus();
  const log = [];
  bus.produce(
    Shipped,
    range(1, 100).pipe(tap((id) => log.push(id)), map((id) => new Shipped(id))),
  );
  bus.observe(Shipped).pipe(take(2)).subscribe(() => log.push("heard"));
  assertEquals(log, [1, "heard", 2, "heard"]);
});

Deno.test("a source may emit derived events and look-alikes, but no null", () => {
  const log = [];
  const bus = new MessageBus({ onError: (error) => log.push(error.name) });
  bus.on(Shipped, ({ id }) => log.push(`derived ${id}`));
  bus.produce(OrderEvent, of(new Shipped(1), new OrderEvent(2)));
  bus.produce(Shipped, of(null, { id: 3 }));
  assertEquals(log, ["derived 1", "TypeError", "derived 3"]);
  assertThrows(() => bus.produce(Shipped, []), TypeError, "neither");
});

Deno.test("a producer's generator runs until the last listener leaves", async () => {
  const bus = new MessageBus();
  const log = [];
  bus.produce(Shipped, {
    async *produce({ signal }) {
      try {
        yield new Shipped(1);
        await new Promise((resolve) => signal.onabort = resolve);
        yield new Shipped(2);
      } finally {
        log.push("finally");
      }
    },
  });
  const listening = bus.on(Shipped, ({ id }) => log.push(id));
  await settle();
  listening.dispose();
  await settle();
  assertEquals(log, [1, "finally"]);
});
