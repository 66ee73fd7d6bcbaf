// The "~result" members exist for the compiler alone. Being protected, they
// make the three bases distinct types.

/** How a command runs, as its class's `commandStyle` tells. */
export type CommandStyle = "sync" | "async" | "stream";

/**
 * A synchronous command, run with `execute`.
 *
 * @example
 * ```ts
 * import { Command, MessageBus } from "@talaria/kit";
 * import { assertEquals } from "@std/assert";
 *
 * class GetAnswer extends Command<number> {}
 *
 * const bus = new MessageBus();
 * bus.handle(GetAnswer, () => 42);
 * assertEquals(bus.execute(new GetAnswer()), 42);
 * ```
 */
export abstract class Command<Result = void> {
  /** Tells the style at run time, also to another copy of this package. */
  static readonly commandStyle: CommandStyle = "sync";
  /** Carries the result type. It has no value at run time. */
  declare protected readonly "~result": Result;
}

/**
 * An asynchronous command, run with `executeAsync`.
 *
 * @example
 * ```ts
 * import { AsyncCommand, MessageBus } from "@talaria/kit";
 * import { assertEquals } from "@std/assert";
 *
 * class CountOrders extends AsyncCommand<number> {}
 *
 * const bus = new MessageBus();
 * bus.handle(CountOrders, () => Promise.resolve(3));
 * assertEquals(await bus.executeAsync(new CountOrders()), 3);
 * ```
 */
export abstract class AsyncCommand<Result = void> {
  /** Tells the style at run time, also to another copy of this package. */
  static readonly commandStyle: CommandStyle = "async";
  /** Carries the result type. It has no value at run time. */
  declare protected readonly "~result": Result;
}

/**
 * A command that answers with a sequence of items, run with `executeStream`.
 *
 * @example
 * ```ts
 * import { MessageBus, StreamCommand } from "@talaria/kit";
 * import { assertEquals } from "@std/assert";
 *
 * class FindFiles extends StreamCommand<string> {}
 *
 * const bus = new MessageBus();
 * bus.handle(FindFiles, async function* () {
 *   yield "a.json";
 * });
 * assertEquals(await Array.fromAsync(bus.executeStream(FindFiles)), ["a.json"]);
 * ```
 */
export abstract class StreamCommand<Item> {
  /** Tells the style at run time, also to another copy of this package. */
  static readonly commandStyle: CommandStyle = "stream";
  /** Carries the item type. It has no value at run time. */
  declare protected readonly "~result": Item;
}

/** A command of any style. */
export type AnyCommand =
  | Command<unknown>
  | AsyncCommand<unknown>
  | StreamCommand<unknown>;

/** The result of a command, or the item of a stream command. */
export type ResultOf<C> = C extends Command<infer Result> ? Result
  : C extends AsyncCommand<infer Result> ? Result
  : C extends StreamCommand<infer Item> ? Item
  : never;

/**
 * What a command's handler returns: the result, a promise of it, or a stream.
 * A bare `void` would accept any function, an asynchronous one included.
 */
export type ReturnOf<C> = C extends Command<infer Result>
  ? (void extends Result ? Result | undefined : Result)
  : C extends AsyncCommand<infer Result> ? Promise<Result>
  : C extends StreamCommand<infer Item> ? AsyncIterable<Item>
  : never;
