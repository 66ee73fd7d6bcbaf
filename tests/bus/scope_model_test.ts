// Random interleavings of work, of its end and of its scope's end.

import { assert, assertEquals } from "@std/assert";
import {
  AsyncCommand,
  MessageBus,
  Services,
  StreamCommand,
} from "@talaria/kit";
import * as fc from "fast-check";

class Save extends AsyncCommand<void> {}
class Rows extends StreamCommand<number> {}
class Saved {}
class Connection {}
class Transaction {}
class Worker {}
class Audit {}

/** Nothing here waits for a timer, so this many turns end all that can end. */
const ALL = 60;

async function turns(count) {
  while (count-- > 0) await null;
}

/** Points at which work waits, until a step of the test lets it pass or fail. */
class Gates {
  #waiting = [];

  get isEmpty() {
    return this.#waiting.length === 0;
  }

  wait() {
    return new Promise((...ways) => this.#waiting.push(ways));
  }

  open(index, fails) {
    const [ways] = this.#waiting.splice(index % this.#waiting.length, 1);
    ways?.[fails ? 1 : 0](new Error("gate"));
  }
}

function world() {
  const gates = new Gates();
  const faults = [];
  const requests = [];
  const expect = (holds, what) => holds || faults.push(what);

  function resource(request, name, key) {
    request.made.push(name);
    return {
      request,
      [key]() {
        expect(request.running === 0, `${name} is disposed under work`);
        expect(request.hasEnded, `${name} is disposed before the end`);
        request.disposed.push(name);
        return turns(2);
      },
    };
  }

  /** Waits as work that uses its scope before and after. */
  async function working({ services }, wait = () => gates.wait()) {
    const { request } = services.get(Connection);
    request.running++;
    try {
      return await wait();
    } finally {
      request.running--;
      try {
        services.get(Transaction);
      } catch (error) {
        faults.push(error.message);
      }
    }
  }

  const listener = (name) => ({
    async handle({ log, serial }, context) {
      expect(!serial || log.at(-1) !== "start", "serial listeners overlap");
      expect(!serial || !log.includes("failed"), "one ran after a failure");
      log.push("start");
      await working(context).catch((error) => {
        log.push("failed");
        throw error;
      });
      log.push(name);
    },
  });

  const services = new Services()
    .scoped(
      Connection,
      (s) => resource(s.get(Object), "connection", Symbol.dispose),
    )
    .scoped(Transaction, (s) => {
      const { request } = s.get(Connection);
      const made = resource(request, "transaction", Symbol.asyncDispose);
      return { ...made, [Symbol.dispose]: made[Symbol.asyncDispose] };
    })
    .scoped(Worker, () => ({ execute: (_, context) => working(context) }))
    .scoped(Audit, () => listener("first"))
    .handler(Save, Worker)
    .eventHandler(Saved, Audit);
  const bus = new MessageBus({ services, onError() {} });
  bus.on(Saved, listener("second"));
  bus.handle(Rows, async function* (_, context) {
    yield await working(context);
    yield await working(context);
  });
  for (const type of [Save, Saved]) {
    // As a time limit does, it may answer while the rest still runs.
    bus.use(
      type,
      ({ hasLimit }, next) =>
        hasLimit ? Promise.race([next(), gates.wait()]) : next(),
    );
    bus.use(
      type,
      ({ commits }, next, context) =>
        commits ? working(context, next).then(() => working(context)) : next(),
    );
  }

  function send(request, kind, flags) {
    const { bus } = request;
    const controller = new AbortController();
    request.controllers.push(controller);
    if (kind === "stream") {
      const stream = bus.executeStream(Rows, controller);
      request.streams.add(stream);
      return controller.signal.addEventListener(
        "abort",
        () => request.streams.delete(stream),
      );
    }
    if (kind === "command") {
      const command = Object.assign(new Save(), flags);
      return bus.executeAsync(command, controller).catch(() => {});
    }
    const serial = kind === "serial";
    const event = Object.assign(new Saved(), flags, { log: [], serial });
    if (kind === "notify") return bus.notify(event);
    bus.notifyAsync(event, { serial, signal: controller.signal }).then(
      () =>
        expect(
          !serial || flags.hasLimit ||
            event.log.join() === "start,first,start,second",
          `a serial event resolved after ${event.log}`,
        ),
      () => expect(serial || controller.signal.aborted, "onError was skipped"),
    );
  }

  for (let index = 0; index < 2; index++) {
    const request = { made: [], disposed: [], running: 0, controllers: [] };
    const scope = services.createScope().value(Object, request);
    requests.push(
      Object.assign(request, { scope, bus: scope.bus, streams: new Set() }),
    );
  }
  return { gates, faults, requests, send };
}

const index = fc.nat(5);
const step = fc.record({
  action: fc.constantFrom(
    ...["send", "send", "open", "open", "pull", "leave", "abort", "end"],
  ),
  kind: fc.constantFrom("command", "stream", "notify", "awaited", "serial"),
  flags: fc.record({ hasLimit: fc.boolean(), commits: fc.boolean() }),
  request: fc.nat(1),
  index,
  choice: fc.boolean(),
  pause: fc.constantFrom(0, 1, 2, 3, ALL),
});

async function play(steps) {
  const { gates, faults, requests, send } = world();
  for (const { action, kind, flags, index, choice, ...rest } of steps) {
    const request = requests[rest.request];
    const { streams, controllers, scope } = request;
    const stream = [...streams][index % streams.size];
    const forget = () => streams.delete(stream);
    if (action === "send" && !request.hasEnded) send(request, kind, flags);
    if (action === "open") gates.open(index, choice);
    if (action === "pull") {
      stream?.next().then(({ done }) => done && forget(), forget);
    }
    if (action === "leave") stream?.return().then(forget, forget);
    if (action === "abort") controllers[index % controllers.length]?.abort();
    if (action === "end") {
      request.hasEnded = true;
      scope[choice ? "dispose" : "disposeAsync"]();
    }
    await turns(rest.pause);
  }
  do {
    gates.open(0, false);
    await turns(ALL);
  } while (!gates.isEmpty);
  for (const request of requests) {
    request.hasEnded = true;
    await request.scope.disposeAsync();
    if (request.streams.size > 0) assertEquals(request.disposed, []);
    for (const stream of request.streams) stream.return().catch(() => {});
    await turns(ALL);
    assertEquals(faults, []);
    assertEquals(request.disposed, request.made.toReversed());
  }
}

Deno.test("a scope's services outlast its work, and are then disposed once, in reverse", () =>
  fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 16, size: "max" }), play),
    { seed: 16, numRuns: 500 },
  ));

const recipe = fc.record({ isAsync: fc.boolean(), needs: fc.array(index) });
const move = fc.constantFrom(
  ...["start", "start", "pass", "pass", "pass", "fail", "get", "dispose"],
);

async function startUp(recipes, moves) {
  const gates = new Gates();
  const services = new Services();
  const made = [];
  const keys = recipes.map(() => class {});
  const isUsable = ({ disposals, held }) =>
    disposals === 0 && held.every(isUsable);
  let isDisposed = false;
  const faults = [];
  recipes.forEach(({ isAsync, needs }, at) => {
    const heldBy = (s) =>
      needs.filter((other) => other < at).map((other) => s.get(keys[other]));
    const make = (held) => {
      const isRival = (other) => other.at === at && other.disposals === 0;
      if (isAsync && made.some(isRival)) faults.push(`two of ${at} are open`);
      // One that opens after the disposal finds what it holds closed.
      const isLate = isDisposed;
      const service = {
        at,
        held,
        disposals: 0,
        async [Symbol.asyncDispose]() {
          if (!isLate && !isUsable(service)) faults.push(`${at} is too late`);
          await turns(2);
          service.disposals++;
        },
      };
      made.push(service);
      return service;
    };
    if (!isAsync) return services.singleton(keys[at], (s) => make(heldBy(s)));
    services.asyncSingleton(keys[at], async (s) => {
      const held = heldBy(s);
      await gates.wait();
      return make(held);
    });
  });

  const starts = [];
  for (const [move, at, pause] of moves) {
    if (move === "start") {
      starts.push(
        services.start().then(() => {
          if (isDisposed) return;
          if (!keys.every((key) => isUsable(services.get(key)))) {
            faults.push("it started with a closed service");
          }
        }, () => {}),
      );
    } else if (move === "dispose") {
      isDisposed = true;
      services.disposeAsync();
    } else if (move !== "get") gates.open(0, move === "fail");
    else {
      try {
        services.get(keys[at % keys.length]);
      } catch (error) {
        assert(/not made yet|are disposed/.test(error.message), error.message);
      }
    }
    await turns(pause);
  }
  do {
    gates.open(0, false);
    await turns(ALL);
  } while (!gates.isEmpty);
  await Promise.all(starts);
  await services.disposeAsync();
  assertEquals(faults, []);
  assertEquals(made.filter(({ disposals }) => disposals !== 1), []);
}

Deno.test("however starts, failures and a disposal interleave, each service closes once, before what it holds", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(recipe, { minLength: 1, maxLength: 5, size: "max" }),
      fc.array(fc.tuple(move, index, fc.constantFrom(0, 1, 2, 4, ALL)), {
        maxLength: 14,
        size: "max",
      }),
      startUp,
    ),
    { seed: 16, numRuns: 500 },
  ));
