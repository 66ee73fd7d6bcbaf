import { assertEquals, assertThrows } from "@std/assert";
import { MessageBus, Services, ServiceToken } from "@talaria/kit";
import { Count, Echo, fail, List, OrderEvent, Shipped } from "./support.ts";

const [A, B] = ["A", "B"].map((name) => new ServiceToken(name));

Deno.test("a replacement stands in for a handler, inside the middleware, until it is disposed", () => {
  const services = new Services().singleton(
    A,
    () => ({ execute: () => "real" }),
  ).handler(Echo, A);
  const bus = new MessageBus({ services });
  bus.use(Echo, (_, next) => `<${next()}>`);
  const answers =
    () => [bus.execute(Echo), services.createScope().bus.execute(Echo)];
  assertEquals(answers(), ["<real>", "<real>"]);
  const first = bus.replace(Echo, () => "first");
  const second = bus.replace(Echo, { execute: () => "second" });
  first.dispose();
  assertEquals(answers(), ["<second>", "<second>"]);
  assertThrows(() => bus.handle(Echo, () => ""), Error, "already has");
  second.dispose();
  assertEquals(answers(), ["<real>", "<real>"]);
});

Deno.test("a replacement may come before the handler, or in place of none", () => {
  const bus = new MessageBus();
  const fake = bus.replace(Echo, () => "fake");
  const real = bus.handle(Echo, () => "real");
  assertEquals(bus.execute(Echo), "fake");
  real.dispose();
  assertEquals(bus.execute(Echo), "fake");
  fake.dispose();
  assertEquals(bus.canHandle(Echo), false);
});

Deno.test("a replaced service is never made, in any role, and is the only one of its key", async () => {
  for (
    const lifetime of ["singleton", "scoped", "transient", "asyncSingleton"]
  ) {
    const services = new Services()[lifetime](A, fail("made")).alias(B, A)
      .replace(A, "fake");
    await services.start();
    assertEquals([services.createScope().get(B), services.getAll(A)], ["fake", [
      "fake",
    ]]);
  }
  const overridden = new Services().asyncSingleton(A, fail("made")).value(
    A,
    "fake",
  );
  await overridden.start();
  assertEquals(overridden.getAll(A), ["fake"]);
});

Deno.test("a replacement that would not take effect is refused", () => {
  const services = new Services().singleton(A, () => "real");
  assertThrows(() => services.replace(B, 1), Error, "B: it is not registered");
  assertEquals(services.external(B).replace(B, 1).get(B), 1);
  services.get(A);
  assertThrows(() => services.replace(A, "fake"), Error, "already made");
});

Deno.test("a recording has what any scope sends, even what middleware stops", async () => {
  const services = new Services();
  const bus = new MessageBus({ services });
  bus.use(Echo, () => "stopped");
  bus.handle(Count, (_, { bus }) => bus.notifyAsync(new Shipped(1)));
  bus.handle(List, async function* () {});
  const sent = bus.record();
  bus.execute(new Echo("a"));
  await services.createScope().bus.executeAsync(Count);
  await bus.executeStream(List).next();
  sent.dispose();
  bus.notify(new Shipped(2));
  assertEquals(sent.all, [
    new Echo("a"),
    new Count(),
    new Shipped(1),
    new List(),
  ]);
  assertEquals(sent.of(OrderEvent), [new Shipped(1)]);
});
