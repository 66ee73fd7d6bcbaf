import type { Registration } from "../bus_interface.ts";
import { checkClass } from "../checks.ts";
import {
  classOf,
  type MessageClass,
  type MessageMapper,
  nameOf,
  styleOf,
} from "../class_identity.ts";
import { type Pipeline, runChain } from "../middleware/pipeline.ts";
import { registration } from "../registration.ts";
import type { Sender } from "../services/sender.ts";
import type { Telemetry } from "../telemetry/telemetry.ts";
import { abortableStream } from "./abortable_stream.ts";
import type { CommandStyle } from "./command.ts";
import type { HandlerContext } from "./handler.ts";
import {
  checkHandler,
  type Execute,
  type HandlerEntry,
  HandlerTable,
} from "./handler_table.ts";
import {
  handlerOf,
  invoke,
  rejectInsteadOfThrow,
  toCommand,
} from "./invoke.ts";
import {
  checkCallStyle,
  checkHandlerStyle,
  checkReturn,
  requireStyle,
  STYLES,
} from "./style.ts";

/** Takes commands to their handlers. */
export class CommandRouter {
  /** Handlers that nothing wraps, by class: the bus calls these itself. */
  directSync = new WeakMap<object, Execute>();
  directAsync = new WeakMap<object, Execute>();
  readonly #handlers = new HandlerTable();
  readonly #pipeline: Pipeline;
  readonly #mapper: MessageMapper | undefined;
  readonly #telemetry: Telemetry | undefined;

  constructor(
    pipeline: Pipeline,
    mapper: MessageMapper | undefined,
    telemetry: Telemetry | undefined,
  ) {
    this.#pipeline = pipeline;
    this.#mapper = mapper;
    this.#telemetry = telemetry;
  }

  handle(type: MessageClass, given: unknown): Registration {
    checkClass(type, "handle a command");
    const handler = typeof given === "function" ? { execute: given } : given;
    checkHandler(type, handler);
    checkHandlerStyle(type, handler.execute);
    // The engine cannot inline a bound function, so bind only a method.
    const execute = handler === given
      ? handler.execute.bind(handler)
      : handler.execute;
    const entry = { type, handler, execute };
    this.#handlers.add(entry);
    return registration(() => {
      this.#handlers.delete(entry);
      this.directSync.delete(type);
      this.directAsync.delete(type);
    });
  }

  handleWithService(type: MessageClass, key: unknown): void {
    checkClass(type, "handle a command");
    requireStyle(type, "handle");
    this.#handlers.add({ type, key });
  }

  forgetRoutes(): void {
    this.directSync = new WeakMap();
    this.directAsync = new WeakMap();
  }

  canHandle(given: unknown): boolean {
    const type = typeof given === "function"
      ? given as MessageClass
      : classOf(toCommand(given));
    return this.#candidates(type).length === 1;
  }

  canExecute(given: unknown, sender: Sender): boolean {
    const command = toCommand(given);
    const [entry, rival] = this.#candidates(classOf(command));
    if (entry === undefined || rival !== undefined) return false;
    const received = this.#receivedBy(entry, command);
    return handlerOf(entry, sender).canExecute?.(received) ?? true;
  }

  /** Runs any command. Where nothing wraps it, this allocates nothing. */
  dispatch(
    given: unknown,
    style: CommandStyle,
    context: HandlerContext,
    sender: Sender,
  ): unknown {
    const command = toCommand(given);
    const type = classOf(command);
    checkCallStyle(type, style);
    const entry = this.#handlers.get(type);
    if (
      entry === undefined || style === "stream" || this.#telemetry ||
      this.#pipeline.chainFor(type).length > 0
    ) return this.#runTraced(command, style, context, sender);
    if ("execute" in entry) {
      const direct = style === "sync" ? this.directSync : this.directAsync;
      direct.set(type, entry.execute);
    }
    return invoke(entry, command, style, context, sender);
  }

  #runTraced(
    command: object,
    style: CommandStyle,
    context: HandlerContext,
    sender: Sender,
  ): unknown {
    const { signal } = context;
    let run = () => this.#run(command, style, context, sender);
    if (this.#telemetry !== undefined) {
      const { method } = STYLES[style];
      run = this.#telemetry.wrap(run, command, method, sender.bus, signal);
    }
    return style === "stream"
      ? abortableStream(run as () => AsyncIterable<unknown>, signal)
      : run();
  }

  #run(
    sent: object,
    style: CommandStyle,
    context: HandlerContext,
    sender: Sender,
  ): unknown {
    const { signal } = context;
    signal.throwIfAborted();
    const sentType = classOf(sent);
    const found = this.#candidates(sentType);
    const entry = found.length === 1 ? found[0] : undefined;
    // Mapping comes first, so that a copy cannot slip past the middleware of
    // the handler's class.
    const command = entry ? this.#receivedBy(entry, sent) : sent;
    const type = entry?.type ?? sentType;
    const last = () => {
      if (entry === undefined) throw this.#noHandler(type);
      return invoke(entry, command, style, context, sender);
    };
    const { method } = STYLES[style];
    const attempt = (run: () => unknown) =>
      style === "async" ? rejectInsteadOfThrow(run) : run();
    return runChain(
      this.#pipeline.chainFor(type),
      command,
      { method, name: nameOf(type), signal, bus: sender.bus },
      () => attempt(last),
      (run) => attempt(() => checkReturn(run(), type, style, "middleware")),
    );
  }

  #candidates(type: MessageClass): HandlerEntry[] {
    const own = this.#handlers.get(type);
    if (own !== undefined) return [own];
    if (this.#mapper === undefined) return [];
    return this.#handlers.namesakesOf(type)
      .filter((entry) => styleOf(entry.type) === styleOf(type));
  }

  #receivedBy(entry: HandlerEntry, command: object): object {
    return entry.type === classOf(command)
      ? command
      : this.#mapper!.map(command, entry.type);
  }

  #noHandler(type: MessageClass): Error {
    const [namesake] = this.#handlers.namesakesOf(type);
    const reason = namesake === undefined
      ? "no handler is registered for it"
      : this.#mapper === undefined
      ? "no handler is registered for it, only for another class with its " +
        "messageName, and the bus has no mapper"
      : this.#candidates(type).length > 1
      ? "several other classes with its messageName have a handler"
      : "the handled class with its messageName is " +
        STYLES[styleOf(namesake.type)!].base;
    return new Error(`Cannot execute ${nameOf(type)}: ${reason}`);
  }
}
