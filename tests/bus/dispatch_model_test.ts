import { assertEquals } from "@std/assert";
import { MessageBus } from "@talaria/kit";
import * as fc from "fast-check";
import { OrderEvent, Shipped } from "./support.ts";

class Delivered extends Shipped {}
class Unrelated {}
const TYPES = [Object, OrderEvent, Shipped, Delivered, Unrelated];

/** The rules of delivery, written as plainly as possible. */
class Model {
  #listeners = [];

  on(type, listener) {
    const entry = { type, listener };
    this.#listeners.push(entry);
    return {
      dispose: () => {
        this.#listeners = this.#listeners.filter((other) => other !== entry);
      },
    };
  }

  notify(event) {
    const errors = [];
    for (const entry of [...this.#listeners]) {
      if (!this.#listeners.includes(entry)) continue;
      try {
        if (event instanceof entry.type) entry.listener(event);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length === 1) throw errors[0];
    if (errors.length > 1) throw new AggregateError(errors);
  }
}

const type = fc.nat(TYPES.length - 1);
const leaves = [
  fc.record({ notify: type }),
  fc.record({ dispose: fc.nat(7) }),
  fc.record({ throw: fc.nat(99) }),
];
const subscribe = (step) =>
  fc.record({ on: type, steps: fc.array(step, { maxLength: 3 }) });
const inner = fc.oneof(...leaves, subscribe(fc.oneof(...leaves)));
const program = fc.array(fc.oneof(leaves[0], subscribe(inner), inner), {
  maxLength: 40,
  size: "max",
});

function flatten(error) {
  return error instanceof AggregateError ? error.errors.map(flatten) : error;
}

function play(bus, steps) {
  const log = [];
  const added = [];
  let depth = 0;
  function perform(step) {
    if ("throw" in step) throw step.throw;
    if ("dispose" in step) added[step.dispose % added.length]?.dispose();
    if ("on" in step && added.length < 30) {
      const id = added.length;
      added.push(bus.on(TYPES[step.on], (event) => {
        log.push(`${id} got ${event.constructor.name} at ${depth}`);
        step.steps.forEach(perform);
      }));
    }
    if ("notify" in step && depth < 2) {
      depth++;
      try {
        bus.notify(new TYPES[step.notify]());
      } finally {
        depth--;
      }
    }
  }
  for (const step of steps) {
    try {
      perform(step);
    } catch (error) {
      log.push({ threw: flatten(error) });
    }
  }
  return JSON.stringify(log);
}

const BUSES = {
  "a plain bus": () => new MessageBus(),
  "a bus with telemetry": () => new MessageBus({ telemetry: true }),
  "a bus with middleware"() {
    const bus = new MessageBus();
    bus.use(Shipped, (_, next) => next());
    return bus;
  },
};

for (const [name, makeBus] of Object.entries(BUSES)) {
  Deno.test(`${name} delivers as the model does`, async () => {
    await fc.assert(
      fc.property(program, (steps) => {
        assertEquals(play(makeBus(), steps), play(new Model(), steps));
      }),
      { seed: 3, numRuns: 300 },
    );
  });
}
