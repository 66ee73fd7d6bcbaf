import type {
  AnyCommand,
  AsyncCommand,
  Command,
  ResultOf,
  ReturnOf,
  StreamCommand,
} from "./command.ts";

/** What a handler or a producer gets to know about its call. */
export interface HandlerContext {
  /** The caller's signal, or one that never aborts. */
  readonly signal: AbortSignal;
}

/** Handles a synchronous command. */
export interface CommandHandler<C extends Command<unknown>> {
  /** Runs the command. */
  execute(command: C, context: HandlerContext): ReturnOf<C>;
  /** Answers the bus's `canExecute`. */
  canExecute?(command: C): boolean;
}

/** Handles an asynchronous command. */
export interface AsyncCommandHandler<C extends AsyncCommand<unknown>> {
  /** Runs the command. */
  execute(command: C, context: HandlerContext): Promise<ResultOf<C>>;
  /** Answers the bus's `canExecute`. */
  canExecute?(command: C): boolean;
}

/** Handles a stream command. */
export interface StreamCommandHandler<C extends StreamCommand<unknown>> {
  /** Runs the command. */
  execute(command: C, context: HandlerContext): AsyncIterable<ResultOf<C>>;
  /** Answers the bus's `canExecute`. */
  canExecute?(command: C): boolean;
}

/** A handler in the style of its command: a function, or an object. */
export type Handler<C extends AnyCommand> =
  | ((command: C, context: HandlerContext) => ReturnOf<C>)
  | {
    execute: (command: C, context: HandlerContext) => ReturnOf<C>;
    canExecute?: (command: C) => boolean;
  };
