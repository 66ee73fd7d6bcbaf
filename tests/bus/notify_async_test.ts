import { assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { MessageBus } from "@talaria/kit";
import { fail, settle, Shipped } from "./support.ts";

for (const telemetry of [false, true]) {
  Deno.test(`serial awaits each listener, and stops at a failure past onError (telemetry: ${telemetry})`, async () => {
    const log = [];
    const error = new Error("no buyer");
    const bus = new MessageBus({
      telemetry,
      onError: () => log.push("onError"),
    });
    const slow = (name) => async () => {
      log.push(`${name} starts`);
      await settle();
      log.push(`${name} ends`);
      removed.dispose();
    };
    bus.on(Shipped, slow("a"));
    const removed = bus.on(Shipped, { handle: fail("removed") });
    bus.on(Shipped, { handle: slow("b") });
    bus.on(Shipped, () => Promise.reject(error));
    bus.on(Shipped, slow("c"));
    const sending = () => bus.notifyAsync(new Shipped(), { serial: true });
    assertStrictEquals(await assertRejects(sending), error);
    assertEquals(log, ["a starts", "a ends", "b starts", "b ends"]);
  });
}

Deno.test("a function gets the event alone, and a handler object its this, the signal and the id", async () => {
  const bus = new MessageBus();
  const { signal } = new AbortController();
  const log = [];
  bus.on(Shipped, (...args) => log.push(args.length));
  bus.on(Shipped, {
    name: "object",
    handle(_, context) {
      log.push([this.name, context.signal === signal, context.id]);
    },
  });
  bus.use((_, next, context) => log.push(context.signal === signal) && next());
  bus.notify(new Shipped());
  assertEquals(log.splice(0), [false, 1, ["object", false, undefined]]);
  for (const serial of [false, true]) {
    await bus.notifyAsync(new Shipped(), { serial, signal, id: "e1" });
    assertEquals(log.splice(0), [true, 1, ["object", true, "e1"]]);
  }
});

Deno.test("an abort rejects past onError, before any listener or between two", async () => {
  const bus = new MessageBus({ onError() {} });
  const log = [];
  let controller;
  bus.on(
    Shipped,
    () => log.push("first") && controller.abort(new Error("stop")),
  );
  bus.on(Shipped, {
    handle: (_, { signal }) => log.push("second") && signal.throwIfAborted(),
  });
  for (
    const [serial, heard] of [[true, ["first"]], [false, ["first", "second"]]]
  ) {
    controller = new AbortController();
    const send = () =>
      bus.notifyAsync(new Shipped(), { serial, signal: controller.signal });
    await assertRejects(send, Error, "stop");
    await assertRejects(send, Error, "stop");
    assertEquals(log.splice(0), heard);
  }
});

Deno.test("what is no id or signal is refused", async () => {
  const bus = new MessageBus({ onError() {} });
  for (
    const options of [{ id: "" }, { id: 17 }, { signal: new AbortController() }]
  ) {
    await assertRejects(
      () => bus.notifyAsync({}, options),
      TypeError,
      "Cannot notify: expected",
    );
  }
});
