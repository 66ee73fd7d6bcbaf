import { assert, assertEquals, assertThrows } from "@std/assert";
import { AsyncCommand, Command, MessageBus, StreamCommand } from "@talaria/kit";
import { of } from "rxjs";

const mapper = {
  map(message, type) {
    if (message.id === undefined) throw new TypeError("id is missing");
    return new type(message.id);
  },
};

function copyOf(name, Base = class {}) {
  return class extends Base {
    static messageName = name;
    constructor(id) {
      super();
      this.id = id;
    }
  };
}

const pairOf = (name, Base?) => [copyOf(name, Base), copyOf(name, Base)];

Deno.test("duck typing is off without a mapper", () => {
  const bus = new MessageBus();
  const [Mine, Theirs] = pairOf("shop.Echo", Command);
  bus.handle(Mine, () => 1);
  const heard = [];
  bus.on(Mine, (event) => heard.push(event));
  bus.notify(new Theirs(1));
  assertEquals([heard, bus.canHandle(Theirs)], [[], false]);
  assertThrows(() => bus.execute(new Theirs(1)), Error, "has no mapper");
});

Deno.test("each listener gets its own class once, in the order of subscription", () => {
  const bus = new MessageBus({ mapper });
  const [MyBase, TheirBase] = pairOf("shop.OrderEvent");
  const Mine = copyOf("shop.Shipped", MyBase);
  const Theirs = copyOf("shop.Shipped", TheirBase);
  const heard = [];
  bus.observe(Mine).subscribe((event) => heard.push(event));
  for (const type of [Theirs, MyBase, Object]) {
    bus.on(type, (event) => heard.push(event));
  }
  const event = new Theirs(7);
  bus.notify(event);
  assertEquals(heard.map((e) => e.constructor), [Mine, Theirs, MyBase, Theirs]);
  assertEquals(heard.map((e) => e.id), [7, 7, 7, 7]);
  assert(heard[1] === event);
});

Deno.test("a listener gets copies from its subscription to its disposal", () => {
  const bus = new MessageBus({ mapper });
  const [Mine, Theirs] = pairOf("shop.Shipped");
  const heard = [];
  bus.notify(new Theirs(1));
  const listening = bus.on(Mine, ({ id }) => heard.push(id));
  bus.notify(new Theirs(2));
  listening.dispose();
  bus.notify(new Theirs(3));
  assertEquals(heard, [2]);
});

Deno.test("a copy's source runs for a listener of the other class", () => {
  const bus = new MessageBus({ mapper });
  const [Mine, Theirs] = pairOf("shop.Shipped");
  const heard = [];
  bus.produce(Theirs, of(new Theirs(1)));
  bus.on(Mine, (event) => heard.push(event instanceof Mine));
  assertEquals(heard, [true]);
});

Deno.test("a copy of a command runs in every style, and can be asked about", async () => {
  const bus = new MessageBus({ mapper });
  const [Echo, TheirEcho] = pairOf("shop.Echo", Command);
  const [Count, TheirCount] = pairOf("shop.Count", AsyncCommand);
  const [List, TheirList] = pairOf("shop.List", StreamCommand);
  const echo = bus.handle(Echo, {
    execute: (command) => command instanceof Echo,
    canExecute: (command) => command instanceof Echo && command.id > 0,
  });
  bus.handle(Count, (command) => Promise.resolve(command instanceof Count));
  bus.handle(List, async function* (command) {
    yield command instanceof List;
  });
  for (const _ of [1, 2]) {
    assertEquals(bus.execute(new TheirEcho(1)), true);
    assertEquals(await bus.executeAsync(new TheirCount(1)), true);
  }
  const items = bus.executeStream(new TheirList(1));
  assertEquals(await Array.fromAsync(items), [true]);
  assertEquals(bus.canHandle(TheirEcho), true);
  assertEquals(bus.canExecute(new TheirEcho(1)), true);
  assertEquals(bus.canExecute(new TheirEcho(0)), false);
  echo.dispose();
  assertEquals(bus.canHandle(TheirEcho), false);
});

Deno.test("a command from another copy of this package runs", async () => {
  const other = await import("../../bus/commands/command.ts?copy");
  assert(other.Command !== Command);
  const bus = new MessageBus({ mapper });
  bus.handle(copyOf("shop.Echo", Command), ({ id }) => id);
  assertEquals(bus.execute(new (copyOf("shop.Echo", other.Command))(7)), 7);
});

Deno.test("a copy passes the middleware of the handler's class", () => {
  const bus = new MessageBus({ mapper });
  const [Mine, Theirs] = pairOf("shop.Echo", Command);
  bus.handle(Mine, () => "handled");
  bus.use(Mine, (command) => command instanceof Mine && "refused");
  assertEquals(bus.execute(new Theirs(1)), "refused");
});

Deno.test("an inherited name, another style or several handlers do not match", () => {
  const bus = new MessageBus({ mapper });
  const [First, Second] = pairOf("shop.Echo", Command);
  const Third = copyOf("shop.Echo", Command);
  const Async = copyOf("shop.Count", AsyncCommand);
  bus.handle(First, () => 1);
  bus.handle(Async, () => Promise.resolve());
  assertEquals(bus.canHandle(class extends Third {}), false);
  const Sync = copyOf("shop.Count", Command);
  assertThrows(() => bus.execute(Sync), Error, "is an AsyncCommand");
  bus.handle(Second, () => 2);
  assertEquals([bus.execute(First), bus.execute(Second)], [1, 2]);
  assertEquals([bus.canHandle(Third), bus.canExecute(Third)], [false, false]);
  assertThrows(() => bus.execute(Third), Error, "several other classes");
});

Deno.test("a shape that does not fit fails its receiver alone", () => {
  const bus = new MessageBus({ mapper });
  const [Mine, Theirs] = pairOf("shop.Echo", Command);
  const heard = [];
  bus.handle(Mine, () => 1);
  bus.on(Mine, () => heard.push("mine"));
  bus.on(Theirs, () => heard.push("theirs"));
  assertThrows(() => bus.execute(Theirs), TypeError, "id is missing");
  assertThrows(() => bus.notify(new Theirs()), TypeError, "id is missing");
  assertEquals(heard, ["theirs"]);
});
