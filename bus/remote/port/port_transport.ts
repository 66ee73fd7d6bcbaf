import { hasMethod } from "../../checks.ts";
import { deferred } from "../deferred.ts";
import { Endpoint } from "../endpoint.ts";
import { BridgeOverloadError, PeerLostError } from "../errors.ts";
import { receive } from "../receiver.ts";
import type { Route } from "../routes.ts";
import type { Settings } from "../settings.ts";
import type { Address, Transport } from "../transport.ts";
import { type Frame, malformed, writeFrame } from "../wire/frames.ts";
import { holdLock, watchLock } from "./life_lock.ts";
import { onTerminate } from "./on_terminate.ts";

/** A `Worker`, the `self` inside one, or a `MessagePort`. */
export interface BridgePort {
  /** Sends a frame. */
  postMessage(message: string): void;
  /** Adds a listener. */
  addEventListener(type: string, listener: (event: Event) => void): void;
  /** Removes a listener. */
  removeEventListener(type: string, listener: (event: Event) => void): void;
  /** Starts a `MessagePort`. */
  start?(): void;
}

const MAX_EARLY_EVENTS = 100_000;
/** A dead worker's last frames may still be on their way: this is the wait for each. */
const LAST_WORDS_DELAY = 20;

/** Carries frames over a port, and notices the death of its other side. */
export class PortTransport implements Transport {
  readonly isDurable = false;
  readonly endpoint: Endpoint;
  readonly #port: BridgePort;
  readonly #isWorker: boolean;
  readonly #released = deferred();
  readonly #byeReceived = deferred();
  readonly #watching = new AbortController();
  readonly #listeners: Record<string, (event: Event) => void>;
  /**
   * Frames wait here for the other side's hello, as a worker that is still
   * loading would miss them. Calls go by id, events by a negative
   * count, and a bye by 0.
   */
  #backlog: Map<number, string> | undefined = new Map();
  #earlyEvents = 0;
  #hello: string | undefined;
  #hasHeardHello = false;
  #peerHasLock = false;

  #hasSaidBye = false;
  #isReleased = false;
  #workerError: unknown;
  #unwatchTerminate: (() => void) | undefined;
  #quietTicks = 0;
  #deathTimer: ReturnType<typeof setInterval> | undefined;

  constructor(settings: Settings, port: BridgePort) {
    this.endpoint = new Endpoint(settings, this);
    this.#port = port;
    this.#isWorker = hasMethod(port, "terminate");
    const screen = (frame: Frame) => this.#screen(frame);
    this.#listeners = {
      message: (event) => {
        this.#quietTicks = 0;
        receive(this.endpoint, (event as MessageEvent).data, "", screen);
      },
      messageerror: () => settings.report(malformed("it cannot be cloned")),
      close: () => this.#mourn(),
      ...(this.#isWorker &&
        { error: (event: Event) => this.#onWorkerError(event) }),
    };
  }

  async open(): Promise<void> {
    for (const [type, listener] of Object.entries(this.#listeners)) {
      this.#port.addEventListener(type, listener);
    }
    this.#port.start?.();
    if (this.#isWorker) {
      this.#unwatchTerminate = onTerminate(this.#port, () => this.#mourn());
    }
    // A worker ends with its owner, and so need not watch it.
    const lock = this.#isWorker
      ? undefined
      : await holdLock(this.#released.promise);
    this.#hello = writeFrame("hello", lock ? `,"lock":"${lock}"` : "");
    this.#greet();
  }

  call(_route: Route, id: number, frame: string): void {
    if (this.#backlog) this.#backlog.set(id, frame);
    else this.#port.postMessage(frame);
  }

  cancel(_route: Route, id: number, frame: string): void {
    if (!this.#backlog?.delete(id)) this.#post(frame);
  }

  control(_handler: Address, _id: number, frame: string): void {
    this.#post(frame);
  }

  answer(_caller: Address, frame: string): void {
    this.#post(frame);
  }

  publish(route: Route, frame: string): undefined {
    if (this.#isReleased) return;
    if (!this.#backlog) this.#post(frame);
    else if (this.#earlyEvents < MAX_EARLY_EVENTS) {
      this.#backlog.set(-++this.#earlyEvents, frame);
    } else {
      throw new BridgeOverloadError(
        `Cannot send ${route.name}: ${MAX_EARLY_EVENTS} events are waiting for the other side to start`,
      );
    }
  }

  stopReceiving(): undefined {}

  /** The other side answers a bye with its own, once its listeners have finished. */
  async finish(): Promise<void> {
    if (this.#backlog?.size === 0) return;
    if (this.#backlog) this.#backlog.set(0, writeFrame("bye"));
    else this.#sayBye();
    await Promise.race([this.#byeReceived.promise, this.#released.promise]);
  }

  release(): void {
    this.#sayBye();
    this.#isReleased = true;
    this.#backlog = undefined;
    for (const [type, listener] of Object.entries(this.#listeners)) {
      this.#port.removeEventListener(type, listener);
    }
    this.#unwatchTerminate?.();
    clearInterval(this.#deathTimer);
    this.#watching.abort();
    this.#released.resolve();
  }

  #screen(frame: Frame): boolean {
    if (frame.kind === "bye") {
      // Its lock is now freed in good order.
      this.#watching.abort();
      this.#backlog = undefined;
      this.#byeReceived.resolve();
      this.endpoint.follow();
    } else if (frame.kind !== "hello") return true;
    else if (!this.#hasHeardHello) {
      this.#hasHeardHello = true;
      if (frame.lock !== undefined) this.#watch(frame.lock);
      this.#greet();
    }
    return false;
  }

  /** Runs when this side is ready, and again when the other is, which may have missed the first. */
  #greet(): void {
    if (this.#hello === undefined) return;
    this.#post(this.#hello);
    if (!this.#hasHeardHello) return;
    const backlog = this.#backlog;
    this.#backlog = undefined;
    for (const frame of backlog?.values() ?? []) this.#post(frame);
    if (backlog?.has(0)) this.#hasSaidBye = true;
  }

  #sayBye(): void {
    if (!this.#hasSaidBye) this.#post(writeFrame("bye"));
    this.#hasSaidBye = true;
  }

  #post(frame: string): void {
    try {
      if (!this.#isReleased) this.#port.postMessage(frame);
    } catch (error) {
      this.endpoint.settings.report(error);
    }
  }

  async #watch(lock: string): Promise<void> {
    this.#peerHasLock = true;
    const state = await watchLock(lock, this.#watching.signal);
    if (state === "freed" || (state === "unheld" && this.#isWorker)) {
      this.#mourn();
    } else this.#peerHasLock = false;
  }

  #onWorkerError(event: Event): void {
    // Unhandled, it would end a Deno process before any caller could react.
    event.preventDefault();
    const { error, message } = event as { error?: unknown; message?: string };
    this.#workerError = error ?? new Error(message || "Cannot load the worker");
    // A browser's worker outlives an uncaught error, so the lock decides.
    if (this.#peerHasLock) this.endpoint.settings.report(this.#workerError);
    else this.#mourn();
  }

  #mourn(): void {
    if (this.#watching.signal.aborted) return;
    this.#quietTicks = 0;
    this.#deathTimer ??= setInterval(() => {
      if (++this.#quietTicks < 3 || this.#watching.signal.aborted) return;
      const state = this.#isWorker
        ? "the worker has died"
        : "the other side of the port is gone";
      this.endpoint.settings.report(
        this.endpoint.break(PeerLostError, state, this.#workerError),
      );
    }, LAST_WORDS_DELAY);
  }
}
