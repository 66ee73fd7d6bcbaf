import {
  assertEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { MessageBus, Services, ServiceToken } from "@talaria/kit";
import { of } from "rxjs";
import { fail, settle, Shipped } from "./support.ts";

const [A, B, C, D] = ["A", "B", "C", "D"].map((name) => new ServiceToken(name));

function opening(log, name, ...needs) {
  return (s) => {
    needs.forEach((key) => s.get(key));
    log.push(`open ${name}`);
    return {
      [Symbol.asyncDispose]: () =>
        settle().then(() => log.push(`close ${name}`)),
    };
  };
}

const later = (create) => (s) => settle().then(() => create(s));

Deno.test("start makes each asynchronous service once, and disposal undoes it", async () => {
  const log = [];
  const services = new Services()
    .asyncSingleton(A, later(opening(log, "A")))
    .singleton(B, opening(log, "B", A))
    .asyncSingleton(C, later(opening(log, "C", B)));
  assertThrows(
    () => services.get(B),
    Error,
    "B -> A: A is asynchronous, and is not made yet; await services.start()",
  );
  await Promise.all([services.start(), services.start()]);
  await services.start();
  assertStrictEquals(services.createScope().get(C), services.get(C));
  await services.disposeAsync();
  assertEquals(log, [
    "open A",
    "open B",
    "open C",
    "close C",
    "close B",
    "close A",
  ]);
  await assertRejects(() => services.start(), Error, "they are disposed");
});

Deno.test("start names every missing value before it makes anything", async () => {
  const services = new Services().external(A).external(B).external(C)
    .asyncSingleton(D, fail("made")).value(B, undefined);
  await assertRejects(
    () => services.start(),
    Error,
    "no value is supplied for A, C;",
  );
});

Deno.test("a start that fails disposes what it made and no more, and can be tried again", async () => {
  const log = [];
  const error = new Error("refused");
  let attempts = 0;
  const services = new Services()
    .singleton(A, opening(log, "A"))
    .singleton(B, opening(log, "B"))
    .asyncSingleton(C, later(opening(log, "C", A, B)))
    .asyncSingleton(
      D,
      () => attempts++ ? Promise.resolve(1) : Promise.reject(error),
    );
  services.get(A);
  assertStrictEquals(await assertRejects(() => services.start()), error);
  assertEquals(log.splice(0), [
    "open A",
    "open B",
    "open C",
    "close C",
    "close B",
  ]);
  assertThrows(() => services.get(C), Error, "not made yet");
  await services.start();
  await services.disposeAsync();
  assertEquals(log, ["open B", "open C", "close C", "close B", "close A"]);
});

Deno.test("a failure to undo a start is reported with the failure", async () => {
  const services = new Services()
    .asyncSingleton(A, () => ({ [Symbol.dispose]: fail("close") }))
    .asyncSingleton(B, fail("open"));
  const { errors } = await assertRejects(
    () => services.start(),
    AggregateError,
  );
  assertEquals(errors, ["open", "close"]);
});

Deno.test("what opens after a disposal during start is closed", async () => {
  const log = [];
  const services = new Services()
    .asyncSingleton(A, () => settle().then(() => opening(log, "A")()))
    .asyncSingleton(B, fail("made"));
  const starting = services.start();
  await services.disposeAsync();
  await assertRejects(() => starting, Error, "they are disposed");
  assertEquals(log, ["open A", "close A"]);
});

Deno.test("producers wait for start, where there is something to start", async () => {
  const heard = [];
  const services = new Services()
    .asyncSingleton(A, () => Promise.resolve(7))
    .singleton(B, (s) => of(new Shipped(s.get(A))))
    .singleton(C, () => ({ handle: ({ id }) => heard.push(id) }))
    .producer(Shipped, B).eventHandler(Shipped, C);
  new MessageBus({ services, onError: (error) => heard.push(error) });
  await services.start();
  await services.start();
  assertEquals(heard, [7]);
});

Deno.test("a disposal follows the undoing of a failed start", async () => {
  const [Pool, Cache, Queue] = [class {}, class {}, class {}];
  const log = [];
  const closing = Promise.withResolvers();
  const services = new Services()
    .singleton(Pool, () => ({ [Symbol.dispose]: () => log.push("pool") }))
    .asyncSingleton(Cache, () => ({
      [Symbol.asyncDispose]: () =>
        closing.promise.then(() => log.push("cache")),
    }))
    .asyncSingleton(Queue, () => Promise.reject(new Error("No queue")));
  services.get(Pool);
  const starting = assertRejects(() => services.start(), Error, "No queue");
  await settle();
  const disposing = services.disposeAsync();
  closing.resolve();
  await Promise.all([starting, disposing]);
  assertEquals(log, ["cache", "pool"]);
});
