// Prints heap figures in bytes. It needs --expose-gc, and a young generation
// so large that no collection hides an allocation.

import {
  AsyncCommand,
  Command,
  MessageBus,
  Services,
  StreamCommand,
} from "@talaria/kit";

declare function gc(): void;

function growth(times: number, run: (index: number) => void, collect: boolean) {
  gc();
  const before = Deno.memoryUsage().heapUsed;
  for (let index = 0; index < times; index++) run(index);
  if (collect) gc();
  return Deno.memoryUsage().heapUsed - before;
}

class Served extends Command<number> {}
class Handler {
  execute = () => 1;
}
const served = new Served();
const services = new Services()
  .singleton(Handler, () => new Handler())
  .handler(Served, Handler);
const bus = new MessageBus({ services });
const commands = Array.from({ length: 16 }, () => {
  class Get extends Command<number> {}
  bus.handle(Get, () => 1);
  return new Get();
});
const execute = (index: number) => bus.execute(commands[index % 16]);
growth(16, execute, false);

const kept: object[] = [];
const { signal } = new AbortController();

class Wait extends AsyncCommand {}
const done = Promise.resolve();
bus.handle(Wait, (_, { signal }) => {
  signal.addEventListener("abort", () => {});
  return done;
});

class Rows extends StreamCommand<number> {}
const ended: string[] = [];
bus.handle(Rows, async function* () {
  try {
    yield 1;
  } finally {
    ended.push("closed");
  }
});
services.scoped(
  Rows,
  () =>
    Object.assign(new Rows(), {
      [Symbol.dispose]: () => ended.push("disposed"),
    }),
);

async function dropStream(isStarted: boolean) {
  using scope = services.createScope();
  scope.get(Rows);
  const stream = scope.bus.executeStream(Rows);
  if (isStarted) await stream.next();
}

for (const [isStarted, count] of [[false, 1], [true, 3]] as const) {
  await dropStream(isStarted);
  for (let turn = 0; ended.length < count && turn < 100; turn++) {
    gc();
    await new Promise((resolve) => setTimeout(resolve));
  }
}

const droppedStreams = ended.splice(0);

async function keepStream() {
  using scope = services.createScope();
  const stream = scope.bus.executeStream(Rows);
  await Array.fromAsync(stream);
  return new WeakRef(Object.assign(scope.get(Rows), { stream }));
}

const keeper = await keepStream();
await new Promise((resolve) => setTimeout(resolve));
gc();

function sendNewClass() {
  bus.notify(new (class {})());
}

console.log(JSON.stringify({
  droppedStreams,
  keepsScope: keeper.deref() !== undefined,
  classes: growth(30_000, sendNewClass, true),
  execute: growth(200_000, execute, false),
  executeWithService: growth(200_000, () => bus.execute(served), false),
  oneObjectEach: growth(200_000, (index) => kept[0] = { index }, false),
  cycles: growth(1_000_000, (index) => {
    const listening = bus.on(Object, () => {}, { signal });
    if (index % 100 === 0) bus.notify({});
    listening.dispose();
  }, true),
  idleListeners: growth(20_000, () => bus.executeAsync(Wait), true),
  // Keeps the signal and the bus alive through the figures above.
  alive: !signal.aborted && bus.canHandle(Wait),
}));
