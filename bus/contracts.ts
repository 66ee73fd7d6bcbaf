import type {
  AnyCommand,
  AsyncCommand,
  Command,
  ResultOf,
  ReturnOf,
  StreamCommand,
} from "./command.ts";

/** A class of messages. It may be abstract. */
export type MessageClass<T extends object = object> = abstract new (
  ...args: never[]
) => T;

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

/** The part of an rxjs `Observable` that the bus needs. */
export interface EventObservable<E> {
  /** Starts the events. */
  subscribe(observer: {
    next(event: E): void;
    error(error: unknown): void;
    complete(): void;
  }): { unsubscribe(): void };
}

/** A source of events that runs while anyone listens. */
export interface EventProducer<E extends object> {
  /** Starts the events. The signal aborts when the last listener leaves. */
  produce(context: HandlerContext): AsyncIterable<E> | EventObservable<E>;
}

/** Turns another package's copy of a message into the receiver's own class. */
export interface MessageMapper {
  /** Returns an instance of `type`, or throws where the shape does not fit. */
  map<T extends object>(
    message: object,
    type: abstract new (...args: never[]) => T,
  ): T;
}
