import { idleContext } from "../../commands/idle_context.ts";
import { type Deferred, deferred } from "../deferred.ts";
import {
  type BridgeError,
  BridgeOverloadError,
  BridgeTimeoutError,
  InvalidMessageError,
  NoResponderError,
  PeerLostError,
} from "../errors.ts";
import type { Route } from "../routes.ts";
import type { Settings } from "../settings.ts";
import { PROBE_INTERVAL, Ticker } from "../ticker.ts";
import type { Address, Transport } from "../transport.ts";
import {
  type AnswerFrame,
  checkSize,
  malformed,
  writeFrame,
} from "../wire/frames.ts";
import { messageOf, readRefusal, readThrown } from "../wire/thrown.ts";
import { writeTrace } from "../wire/trace.ts";
import { ItemQueue } from "./item_queue.ts";

/** Makes the error for one command, from its name. */
export type Failure = (name: string) => BridgeError;

/** What a command takes along from where it was executed. */
export interface Origin {
  readonly signal: AbortSignal;
  /** The `context` member of its frame. */
  readonly context: string;
}

interface Call {
  readonly id: number;
  readonly route: Route;
  readonly signal: AbortSignal;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
  /** Only a stream has one. */
  readonly queue: ItemQueue | undefined;
  onAbort: (() => void) | undefined;
  /** Infinite while a stream's reader is not waiting. */
  deadline: number;
  /** Known once the handler's side has answered. */
  handler: Address | undefined;
  probedAt: number;
}

/** The commands that this side has sent, and whose answers it awaits. */
export class Caller {
  readonly #settings: Settings;
  readonly #transport: Transport;
  readonly #calls = new Map<number, Call>();
  readonly #ticker: Ticker;
  #lastId = 0;
  #idle: Deferred<void> | undefined;

  constructor(settings: Settings, transport: Transport) {
    this.#settings = settings;
    this.#transport = transport;
    this.#ticker = new Ticker(
      Math.min(settings.timeout / 10, PROBE_INTERVAL / 4),
      (now) => this.#tick(now),
    );
  }

  execute(
    route: Route,
    command: object,
    origin: Origin,
  ): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#start(route, command, origin, resolve, reject, undefined);
    });
  }

  async *stream(
    route: Route,
    command: object,
    origin: Origin,
  ): AsyncGenerator<unknown> {
    origin.signal.throwIfAborted();
    const { streamWindow, timeout } = this.#settings;
    const queue = new ItemQueue(streamWindow);
    const call = this.#start(
      route,
      command,
      origin,
      () => queue.end(),
      (error) => queue.end({ error }),
      queue,
    );
    try {
      while (true) {
        if (queue.isWaiting) {
          call.deadline = performance.now() + timeout;
          await queue.changed();
        }
        call.deadline = Infinity;
        const step = queue.take();
        if (step.done) return;
        yield step.value;
        if (queue.renewCredit()) this.#pull(call);
      }
    } finally {
      this.#abandon(call, undefined);
    }
  }

  receive(frame: AnswerFrame, from: Address | undefined): void {
    const call = this.#calls.get(frame.id);
    if (call === undefined) {
      // The handler's side has missed the cancellation.
      if (frame.kind === "alive" && from !== undefined) {
        this.#transport.control(from, frame.id, cancelFrame(frame.id));
      }
      return;
    }
    call.handler ??= from;
    try {
      this.#apply(call, frame);
    } catch (cause) {
      const error = cause instanceof InvalidMessageError
        ? cause
        : malformed(messageOf(cause));
      this.#abandon(call, error);
      this.#settings.report(error);
    }
  }

  /** Fails a call whose answer cannot be read. */
  fail(id: number, error: unknown): void {
    const call = this.#calls.get(id);
    if (call !== undefined) this.#abandon(call, error);
  }

  /** Fails a call whose last frame found no subscriber. */
  bounce(id: number): void {
    const call = this.#calls.get(id);
    if (call === undefined) return;
    const action = `Cannot execute ${call.route.name}`;
    this.#remove(call).reject(
      call.handler === undefined
        ? new NoResponderError(`${action}: no process receives it`)
        : new PeerLostError(`${action}: its handler's process is gone`),
    );
  }

  /** Fails a call that was never delivered. All that were sent after it share its fate. */
  failNewest(route: Route, error: BridgeError): void {
    const call = [...this.#calls.values()].findLast((each) =>
      each.route === route
    );
    if (call !== undefined) this.#remove(call).reject(error);
  }

  failAll(failure: Failure): void {
    for (const call of this.#calls.values()) {
      this.#abandon(call, failure(call.route.name));
    }
    this.#ticker.stop();
  }

  idle(): Promise<void> | undefined {
    return this.#calls.size === 0
      ? undefined
      : (this.#idle ??= deferred()).promise;
  }

  #start(
    route: Route,
    command: object,
    { signal, context }: Origin,
    resolve: Call["resolve"],
    reject: Call["reject"],
    queue: ItemQueue | undefined,
  ): Call {
    const { maxInFlight, maxMessageBytes, timeout } = this.#settings;
    if (this.#calls.size >= maxInFlight) {
      throw new BridgeOverloadError(
        `Cannot execute ${route.name}: ${maxInFlight} commands are in flight, which is this side's maxInFlight`,
      );
    }
    const id = ++this.#lastId;
    const frame = writeFrame(
      "call",
      `,"id":${id},"name":${route.quoted}${
        queue ? `,"credit":${queue.credit}` : ""
      }${context}${writeTrace()},"data":${route.message.write(command)}`,
    );
    this.#transport.call(
      route,
      id,
      checkSize(frame, maxMessageBytes, route.name),
    );
    const now = performance.now();
    const call: Call = {
      id,
      route,
      signal,
      resolve,
      reject,
      queue,
      onAbort: undefined,
      deadline: now + timeout,
      handler: undefined,
      probedAt: now,
    };
    this.#calls.set(id, call);
    if (signal !== idleContext().signal) {
      call.onAbort = () => this.#abandon(call, signal.reason);
      signal.addEventListener("abort", call.onAbort);
    }
    this.#ticker.start();
    return call;
  }

  #apply(call: Call, frame: AnswerFrame): void {
    const { route, queue } = call;
    if (frame.kind === "result" && !queue) {
      const result = route.result.read(frame.data);
      this.#remove(call).resolve(result);
    } else if ((frame.kind === "item" || frame.kind === "end") && queue) {
      if (frame.index !== queue.received) {
        this.#abandon(
          call,
          new PeerLostError(
            `Cannot execute ${route.name}: items were lost on the way`,
          ),
        );
      } else if (frame.kind === "end") this.#remove(call).resolve(undefined);
      else queue.add(route.result.read(frame.data));
    } else if (frame.kind === "error") {
      const thrown = readThrown(frame.error, this.#settings.errors);
      this.#remove(call).reject(thrown);
    } else if (frame.kind === "refusal") {
      this.#remove(call).reject(readRefusal(frame.reason, frame.message));
    } else if (frame.kind !== "alive") {
      throw malformed(`${route.name} takes no ${frame.kind} frame`);
    }
  }

  #tick(now: number): boolean {
    for (const call of this.#calls.values()) {
      if (now >= call.deadline) {
        this.#abandon(
          call,
          new BridgeTimeoutError(
            `Cannot execute ${call.route.name}: no answer came within ${this.#settings.timeout} ms`,
          ),
        );
      } else if (now - call.probedAt >= PROBE_INTERVAL) {
        call.probedAt = now;
        this.#pull(call);
      }
    }
    return this.#calls.size > 0;
  }

  /** Credit is a total, so a repeat is harmless, and serves as a probe. */
  #pull({ id, route, handler, queue }: Call): void {
    if (handler === undefined || !this.#calls.has(id)) return;
    this.#transport.control(
      handler,
      id,
      writeFrame("pull", `,"id":${id},"credit":${queue?.credit ?? 0}`),
      route,
    );
  }

  /** Fails a call that is still open, and tells its handler to stop. */
  #abandon(call: Call, error: unknown): void {
    if (!this.#calls.has(call.id)) return;
    this.#transport.cancel(call.route, call.id, cancelFrame(call.id));
    this.#remove(call).reject(error);
  }

  #remove(call: Call): Call {
    this.#calls.delete(call.id);
    if (call.onAbort) call.signal.removeEventListener("abort", call.onAbort);
    if (this.#idle && this.#calls.size === 0) {
      this.#idle.resolve();
      this.#idle = undefined;
    }
    return call;
  }
}

function cancelFrame(id: number): string {
  return writeFrame("cancel", `,"id":${id}`);
}
