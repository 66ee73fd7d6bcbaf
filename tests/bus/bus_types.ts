// What the compiler must accept and refuse. It is checked, and never run.

import { MessageBus, Services, ServiceToken } from "@talaria/kit";
import {
  AsyncCommand,
  type AsyncCommandHandler,
  type Bus,
  Command,
  type CommandHandler,
  type EventProducer,
  type HandlerContext,
  StreamCommand,
  type StreamCommandHandler,
} from "@talaria/kit/messages";
import { filter, type Observable, of, Subject } from "rxjs";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends
  (<T>() => T extends B ? 1 : 2) ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

class SignOut extends Command {}
class Echo extends Command<string> {
  constructor(readonly text: string) {
    super();
  }
}
class IsOpen extends Command<boolean> {}
class Cancel extends AsyncCommand {}
class Count extends AsyncCommand<number> {}
class Find extends StreamCommand<string> {}
class Shipped {
  constructor(readonly id: string) {}
}
async function* items<T>(item: T) {
  yield item;
}
const bus = new MessageBus();
const plain: Bus = bus;

// Results come from the command.
is<string>()(bus.execute(new Echo("")));
is<void>()(bus.execute(SignOut));
is<Promise<number>>()(bus.executeAsync(new Count()));
is<Promise<number>>()(plain.executeAsync(Count));
is<AsyncIterableIterator<string>>()(bus.executeStream(new Find()));
is<Observable<Shipped>>()(bus.observe(Shipped));

// @ts-expect-error: the class needs an argument
bus.execute(Echo);
// @ts-expect-error: asynchronous
bus.execute(new Count());
// @ts-expect-error: a stream
bus.execute(new Find());
// @ts-expect-error: synchronous
bus.executeAsync(new SignOut());
// @ts-expect-error: a stream
bus.executeAsync(Find);
// @ts-expect-error: synchronous
bus.executeStream(new Echo(""));
// @ts-expect-error: asynchronous
bus.executeStream(new Count());
// @ts-expect-error: no command
bus.execute(new Shipped(""));
// @ts-expect-error: no event
bus.notify(null);
// @ts-expect-error: no event
bus.notify(undefined);

bus.handle(SignOut, () => {});
bus.handle(SignOut, () => bus.notify(new Shipped("")));
bus.handle(Echo, (command) => command.text);
bus.handle(IsOpen, () => Math.random() > 0.5);
bus.handle(Echo, { execute: (c) => c.text, canExecute: (c) => c.text !== "" });
bus.handle(Cancel, async (_, { signal }) => await signal.throwIfAborted());
bus.handle(Count, () => Promise.resolve(1));
bus.handle(Find, async function* () {
  yield "";
});
// @ts-expect-error: a promise for a synchronous command without a result
bus.handle(SignOut, async () => {});
// @ts-expect-error: the same, as an object
bus.handle(SignOut, { async execute() {} });
// @ts-expect-error: a promise for a synchronous command
bus.handle(Echo, () => Promise.resolve(""));
// @ts-expect-error: no promise
bus.handle(Count, () => 1);
// @ts-expect-error: no promise
bus.handle(Cancel, () => {});
// @ts-expect-error: a stream for an asynchronous command
bus.handle(Count, () => items(1));
// @ts-expect-error: a promise for a stream
bus.handle(Find, () => Promise.resolve([""]));
// @ts-expect-error: the wrong result
bus.handle(Echo, () => 1);
// @ts-expect-error: no result
bus.handle(Echo, () => {});
// @ts-expect-error: the wrong result
bus.handle(Count, () => Promise.resolve(""));
// @ts-expect-error: the wrong item
bus.handle(Find, () => items(1));
// @ts-expect-error: no command
bus.handle(Shipped, () => {});

class SignOutHandler implements CommandHandler<SignOut> {
  execute(): void {}
}
class Orders implements AsyncCommandHandler<Count>, CommandHandler<Echo> {
  execute(command: Count, context: HandlerContext): Promise<number>;
  execute(command: Echo): string;
  execute(command: Count | Echo): Promise<number> | string {
    return command instanceof Echo ? "" : Promise.resolve(1);
  }
}
class Finder implements StreamCommandHandler<Find> {
  execute = () => items("");
}
bus.handle(SignOut, new SignOutHandler());
export class SlowSignOut implements CommandHandler<SignOut> {
  // @ts-expect-error: a promise for a synchronous command
  async execute(): Promise<void> {}
}
// @ts-expect-error: the interface of another style
export type WrongInterface = CommandHandler<Count>;

bus.on(Shipped, (event) => is<Shipped>()(event));
is<Observable<{ id: string }>>()(
  bus.observe(Object).pipe(
    filter((event): event is { id: string } => "id" in event),
  ),
);
bus.produce(Shipped, new Subject<Shipped>());
// @ts-expect-error: a source of something else
bus.produce(Shipped, of(1));

bus.use((_, next) => next((outcome) => outcome.ok || outcome.error));
bus.use(Echo, (command, next) => next() + command.text);
bus.use(AsyncCommand, async (_, next) => await next());
bus.use(Command, (_, next) => next());
bus.use(StreamCommand, async function* (_, next) {
  yield* next();
});
bus.use(Shipped, (event, next) => event.id ? next() : undefined);
// @ts-expect-error: it would make synchronous commands asynchronous
bus.use(async (_, next) => await next());
// @ts-expect-error: the wrong result
bus.use(Echo, () => 1);

class Shipper implements EventProducer<Shipped> {
  produce = () => items(new Shipped(""));
}
class Feed extends Subject<Shipped> {}
abstract class Store {
  abstract size: number;
}
class MemoryStore extends Store {
  size = 0;
}
const Port = new ServiceToken<number>("Port");
const services = new Services()
  .value(Port, 1)
  .singleton(MemoryStore, () => new MemoryStore())
  .alias(Store, MemoryStore)
  .alias(new ServiceToken<{ size: number }>("Sized"), MemoryStore)
  .handler(SignOut, SignOutHandler)
  .handler(Count, Orders)
  .handler(Echo, Orders)
  .handler(Find, Finder)
  .producer(Shipped, Shipper)
  .producer(Shipped, Feed);
new MessageBus({ services });
is<number>()(services.get(Port));
is<Store | undefined>()(services.tryGet(Store));
is<Store[]>()(services.createScope().getAll(Store));
is<MessageBus>()(services.get(MessageBus));
// @ts-expect-error: the wrong type for the token
services.value(Port, "80");
// @ts-expect-error: the wrong type for the class
services.scoped(Store, () => 1);
// @ts-expect-error: the target cannot serve in that role
services.alias(Store, Port);
// @ts-expect-error: the handler of another command
services.handler(Count, Finder);
// @ts-expect-error: no producer
services.producer(Shipped, Finder);
