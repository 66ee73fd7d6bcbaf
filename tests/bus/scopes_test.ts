import {
  assert,
  assertEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { MessageBus, Services, ServiceToken } from "@talaria/kit";
import {
  Count,
  Echo,
  fail,
  List,
  OrderEvent,
  settle,
  Shipped,
} from "./support.ts";

const [A, B, User] = ["A", "B", "User"].map((name) => new ServiceToken(name));

/** A bus whose scopes each have a connection, and a log of when those close. */
function connected(options = {}) {
  const log = [];
  class Connection {
    isOpen = true;
    [Symbol.dispose]() {
      this.isOpen = false;
      log.push("disposed");
    }
  }
  const services = new Services().scoped(Connection, () => new Connection());
  const bus = new MessageBus({ services, ...options });
  const scope = services.createScope();
  scope.get(Connection);
  bus.handle(List, async function* (_, { services }) {
    try {
      for (const _ of [1, 2]) yield services.get(Connection).isOpen;
    } finally {
      await settle();
      log.push("closed");
    }
  });
  return { log, services, bus, scope, Connection };
}

Deno.test("handlers and middleware get the sender's bus and services", async () => {
  const services = new Services();
  const root = new MessageBus({ services });
  const contexts = [];
  const keep = (_, context) => void contexts.push(context);
  root.use((message, next, context) => keep(message, context) ?? next());
  root.handle(Echo, keep);
  root.handle(Count, (...args) => Promise.resolve(keep(...args)));
  root.handle(List, async function* (...args) {
    yield keep(...args);
  });
  root.on(Shipped, { handle: keep });
  const scope = services.createScope();
  for (const [bus, resolver] of [[root, services], [scope.bus, scope]]) {
    const controller = new AbortController();
    bus.execute(Echo);
    await bus.executeAsync(Count);
    await bus.executeAsync(Count, controller);
    await Array.fromAsync(bus.executeStream(List));
    bus.notify(new Shipped());
    await bus.notifyAsync(new Shipped(), controller);
    assertEquals(
      contexts.splice(0).map((each) =>
        each.bus === bus && each.services === resolver
      ),
      Array(12).fill(true),
    );
  }
});

Deno.test("a context's services say what a bus without a container, or with another, lacks", () => {
  function servicesOf(options) {
    const bus = new MessageBus(options);
    bus.handle(Echo, (_, { services }) => services);
    return bus.execute(Echo);
  }
  const none = servicesOf({});
  assertEquals([none.tryGet(A), none.getAll(A)], [undefined, []]);
  assertThrows(() => none.get(A), Error, "the bus has no services");
  const other = servicesOf({ services: { get: (key) => `made ${key}` } });
  assertEquals(other.get("x"), "made x");
  assertThrows(() => other.getAll("x"), Error, "has no such method");
});

Deno.test("an event's service is made in the sender's scope, once for a derived event", async () => {
  const log = [];
  const services = new Services()
    .scoped(A, (s) => {
      log.push("made");
      return { handle: ({ id }) => log.push(`${s.get(User)} ${id}`) };
    })
    .eventHandler(OrderEvent, A)
    .eventHandler(Shipped, A);
  const bus = new MessageBus({ services });
  const [ann, bob] = ["ann", "bob"].map((user) =>
    services.createScope().value(User, user)
  );
  assertEquals(log, []);
  ann.bus.notify(new Shipped(1));
  await bob.bus.notifyAsync(new OrderEvent(2));
  ann.bus.notify(new OrderEvent(3));
  assertEquals(log, ["made", "ann 1", "made", "bob 2", "ann 3"]);
  assertThrows(() => bus.notify(new Shipped()), Error, "A is scoped");
  assertThrows(() => services.eventHandler(Shipped, A), Error, "already made");
});

Deno.test("middleware services wrap in their order, outside those of use", () => {
  const log = [];
  const named = (name) => (s) => ({
    wrap: (_, next) => log.push(`${name} ${s.tryGet(User)}`) && next(),
  });
  const services = new Services()
    .scoped(A, named("A")).singleton(B, named("B"))
    .middleware(B).middleware(OrderEvent, A).middleware(Shipped, A);
  const bus = new MessageBus({ services });
  bus.use((_, next) => log.push("use") && next());
  services.createScope().value(User, "ann").bus.notify(new Shipped());
  bus.notify({});
  assertEquals(log, ["B undefined", "A ann", "use", "B undefined", "use"]);
});

Deno.test("a singleton that sends to a scoped handler is told the way out, which works", () => {
  class Outer extends Echo {}
  const services = new Services()
    .singleton(A, (s) => ({
      execute: ({ text }, { bus }) =>
        (text ? bus : s.get(MessageBus)).execute(Echo),
    }))
    .scoped(B, () => ({ execute: () => "inner" }))
    .handler(Outer, A).handler(Echo, B);
  new MessageBus({ services });
  const { bus } = services.createScope();
  assertThrows(
    () => bus.execute(Outer),
    Error,
    "send on the `bus` of its handler's context",
  );
  assertEquals(bus.execute(new Outer("context")), "inner");
});

Deno.test("a route follows a later value, a scope's own value, a subclass and disposal", () => {
  const answering = (text) => ({ execute: () => text });
  const services = new Services().singleton(A, () => answering("made")).handler(
    Echo,
    A,
  );
  const bus = new MessageBus({ services });
  const scope = services.createScope().value(A, answering("own"));
  assertEquals([bus.execute(Echo), scope.bus.execute(Echo)], ["made", "own"]);
  services.value(A, answering("later"));
  assertEquals(bus.execute(Echo), "later");
  services.dispose();
  assertThrows(() => bus.execute(Echo), Error, "disposed");

  class Own extends Services {
    get = () => answering("subclass");
  }
  assertEquals(
    new MessageBus({ services: new Own().handler(Echo, A) }).execute(Echo),
    "subclass",
  );
});

for (const end of ["dispose", "disposeAsync"]) {
  Deno.test(`${end} leaves a stream its services, before or after its first pull`, async () => {
    for (const pulls of [0, 1]) {
      const { log, scope, Connection } = connected();
      const stream = scope.bus.executeStream(List);
      if (pulls) await stream.next();
      await scope[end]();
      assertEquals(log, []);
      assertEquals(await Array.fromAsync(stream), Array(2 - pulls).fill(true));
      assertEquals(log, ["closed", "disposed"]);
      assertThrows(() => scope.get(Connection), Error, "disposed");
    }
  });

  Deno.test(`${end} follows the last of all kinds of work in flight`, async () => {
    const sends = [
      (bus) => bus.executeAsync(Count),
      (bus) => bus.notifyAsync(new Shipped()),
      (bus) => bus.notify(new Shipped()),
    ];
    for (const send of sends) {
      const { log, bus, scope, Connection } = connected();
      const gates = [];
      const work = async (_, context) => {
        await new Promise((resolve) => gates.push(resolve));
        context.bus.on(OrderEvent, fail("left on the bus"));
        log.push(context.services.get(Connection).isOpen);
      };
      bus.handle(Count, work);
      const listening = bus.on(Shipped, { handle: work });
      send(scope.bus);
      send(scope.bus);
      await scope[end]();
      for (const open of gates) {
        assert(!log.includes("disposed"));
        open();
        await settle();
      }
      assertEquals(log, [true, true, "disposed"]);
      listening.dispose();
      bus.notify(new Shipped());
    }
  });

  Deno.test(`the root's ${end} ends a scope whose stream is never finished`, async () => {
    const { log, services, scope } = connected();
    services.singleton(
      A,
      () => ({ [Symbol.dispose]: () => log.push("singleton") }),
    ).get(A);
    const stream = scope.bus.executeStream(List);
    await stream.next();
    scope.dispose();
    await services[end]();
    assertEquals(log, ["disposed", "singleton"]);
    await assertRejects(() => stream.next(), Error, "disposed");
  });
}

Deno.test("a stream lets go of its scope however it ends, started or not", async () => {
  const ends = [
    (stream) => stream.return(),
    (stream) => stream.throw("stop").catch(() => {}),
    (stream) => stream[Symbol.asyncDispose](),
    (_, controller) => controller.abort(),
  ];
  for (const end of ends) {
    for (const isStarted of [false, true]) {
      const { log, scope } = connected();
      const controller = new AbortController();
      const stream = scope.bus.executeStream(List, controller);
      if (isStarted) await stream.next();
      scope.dispose();
      await end(stream, controller);
      while (!log.includes("disposed")) await settle();
      assertEquals(log, isStarted ? ["closed", "disposed"] : ["disposed"]);
    }
  }
});

Deno.test("work that fails lets go of its scope too", async () => {
  const { log, bus, scope } = connected();
  bus.replace(List, fail(new Error("at once")));
  bus.handle(Count, () => settle().then(fail(new Error("later"))));
  await assertRejects(
    () => scope.bus.executeStream(List).next(),
    Error,
    "at once",
  );
  assertThrows(() => scope.bus.execute(Echo), Error, "no handler");
  const result = scope.bus.executeAsync(Count);
  scope.dispose();
  await assertRejects(() => result, Error, "later");
  assertEquals(log, ["disposed"]);
});

Deno.test("a late disposal holds up no caller, and its failure goes to onError", async () => {
  const failed = Promise.withResolvers();
  const closing = Promise.withResolvers();
  const { services, bus, scope } = connected({ onError: failed.resolve });
  services.scoped(A, () => ({ [Symbol.asyncDispose]: () => closing.promise }));
  bus.handle(
    Count,
    (_, { services }) => settle().then(() => services.get(A) && 3),
  );
  const result = scope.bus.executeAsync(Count);
  await scope.disposeAsync();
  assertEquals(await result, 3);
  const error = new Error("rollback");
  closing.reject(error);
  assertStrictEquals(await failed.promise, error);
});

Deno.test("a handler that ends its own scope keeps its services to its end", () => {
  const { log, bus, scope, Connection } = connected();
  bus.handle(Echo, () => scope.dispose() ?? scope.get(Connection).isOpen);
  assertEquals([scope.bus.execute(Echo), log], [true, ["disposed"]]);
});

Deno.test("a scope does not dispose its own value, even where a factory passes it on", () => {
  const services = new Services().scoped(A, (s) => s.get(User)).scoped(
    B,
    () => undefined,
  );
  using scope = services.createScope().value(User, {
    [Symbol.dispose]: fail("disposed"),
  });
  assertStrictEquals(scope.get(A), scope.get(User));
  assertEquals([scope.get(B), scope.get(B)], [undefined, undefined]);
});

Deno.test("work that starts after a scope's end can add nothing to the bus", () => {
  const { bus, scope } = connected();
  const stale = scope.bus;
  bus.handle(Echo, (_, { bus }) => bus.on(Shipped, fail("left on the bus")));
  scope.dispose();
  assertThrows(() => stale.execute(Echo), Error, "scope is disposed");
});
