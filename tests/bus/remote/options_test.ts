import { assert, assertEquals, assertThrows } from "@std/assert";
import { AsyncCommand, Command, MessageBus } from "@talaria/kit";
import { bridgePort, withResult } from "@talaria/kit/remote";
import { REPOSITORY, run, succeeded } from "../../support/project.ts";
import { factoryNamed } from "./support/fixture.ts";

const newPort = () => Object.assign(new EventTarget(), { postMessage() {} });
const ping = factoryNamed("Ping", AsyncCommand);
const tick = factoryNamed("Tick");

Deno.test("a wrong list or option is refused, with the way out", () => {
  class Heir extends tick.type {}
  for (
    const [options, text] of [
      [
        { send: [factoryNamed("Quote", Command)] },
        "Quote: a synchronous command cannot cross",
      ],
      [{ send: [Heir] }, "Heir: list its generated factory, not the class"],
      [
        { send: [undefined] },
        "undefined: expected the generated factory of a class",
      ],
      [
        { send: [{ ...tick, type: undefined }] },
        "expected the generated factory of a class",
      ],
      [
        { receive: [{ ...tick, type: Heir }] },
        "Heir: it has no static messageName of its own",
      ],
      [{ send: [factoryNamed("x".repeat(201))] }, "over 200 characters"],
      [
        { send: [tick, factoryNamed("Tick")] },
        "Tick: one list has the name twice",
      ],
      [{ send: [ping], receive: [ping] }, "either sent or received"],
      [{ send: [withResult(tick, tick)] }, "an event has no result"],
      [
        { send: [withResult(ping, Date)] },
        "expected the factory of its result",
      ],
      [{ send: ping }, "expected a list"],
      [{ onError: 1 }, "onError"],
      [{ createScope: {} }, "createScope"],
      [undefined, "expected options"],
      [
        { timeout: 0 },
        "timeout must be a whole number from 1 to Infinity, got 0",
      ],
      [{ timeout: "5" }, "got a string"],
      [{ drainTimeout: Infinity }, "drainTimeout"],
      [{ maxInFlight: NaN }, "maxInFlight"],
      [{ maxPendingEvents: 0 }, "maxPendingEvents"],
      [{ maxMessageBytes: 10 }, "maxMessageBytes"],
      [{ streamWindow: 1.5 }, "streamWindow"],
    ]
  ) {
    assertThrows(
      () => bridgePort(new MessageBus(), newPort(), options),
      Error,
      text,
    );
  }
  assertThrows(
    () => bridgePort(new MessageBus(), Promise.resolve(), {}),
    TypeError,
    "Cannot bridge over a promise",
  );
  assertThrows(
    () => bridgePort({}, newPort(), {}),
    TypeError,
    "expected a MessageBus",
  );
  assertThrows(
    () => bridgePort(new MessageBus(), new MessageChannel(), {}),
    TypeError,
    "expected a Worker",
  );
});

Deno.test("a bridge that cannot join the bus leaves nothing on it", async () => {
  const bus = new MessageBus();
  const pong = factoryNamed("Pong", AsyncCommand);
  await using _first = bridgePort(bus, newPort(), { send: [pong, tick] });
  assertThrows(
    () => bridgePort(bus, newPort(), { send: [ping, pong] }),
    Error,
    "already has a handler",
  );
  assertThrows(
    () => bridgePort(bus, newPort(), { send: [ping, factoryNamed("Tick")] }),
    TypeError,
    "another class of that name",
  );
  assertEquals([bus.canHandle(ping.type), bus.canHandle(pong.type)], [
    false,
    true,
  ]);
});

Deno.test("an onError that throws does not stop the bridge", async () => {
  const port = newPort();
  const logged = [];
  const { error } = console;
  await using _bridge = bridgePort(new MessageBus(), port, {
    onError(error) {
      throw error;
    },
  });
  console.error = (thrown) => logged.push(thrown.reason);
  try {
    for (const data of ["", '{"v":0}']) {
      port.dispatchEvent(new MessageEvent("message", { data }));
    }
  } finally {
    console.error = error;
  }
  assertEquals(logged, ["malformed", "version"]);
});

Deno.test("no entry point loads a NATS package, and only ./nats names one", async () => {
  for (
    const [entry, namesNats] of [["mod.ts", false], [
      "bus/remote/mod.ts",
      false,
    ], ["bus/remote/nats/mod.ts", true]]
  ) {
    const { stdout } = succeeded(
      await run(Deno.execPath(), ["info", "--json", entry], {
        cwd: REPOSITORY,
      }),
    );
    const imports = JSON.parse(stdout).modules
      .flatMap(({ dependencies = [] }) => dependencies)
      .filter(({ specifier }) => specifier.startsWith("@nats-io/"));
    assertEquals(imports.length > 0, namesNats, entry);
    assert(imports.every(({ code }) => code === undefined), entry);
  }
});
