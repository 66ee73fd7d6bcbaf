import { hasMethod } from "../../checks.ts";
import { PeerLostError } from "../errors.ts";
import type { Settings } from "../settings.ts";
import { type Frame, malformed } from "../wire/frames.ts";
import { holdLock, LAST_WORDS_DELAY, watchLock } from "./life_lock.ts";
import { listen } from "./listen.ts";
import { onTerminate } from "./on_terminate.ts";
import { PairTransport } from "./pair_transport.ts";

/** A `Worker`, the `self` inside one, a `MessagePort` or a `BroadcastChannel`. */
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

/** Carries frames over a port, and notices the death of its other side. */
export class PortTransport extends PairTransport {
  readonly #port: BridgePort;
  readonly #isWorker: boolean;
  readonly #watching = new AbortController();
  #isWatching = false;
  #peerHasLock = false;
  #workerError: unknown;
  #unlisten: (() => void) | undefined;
  #unwatchTerminate: (() => void) | undefined;
  #quietTicks = 0;
  #deathTimer: ReturnType<typeof setInterval> | undefined;

  constructor(settings: Settings, port: BridgePort) {
    super(settings);
    this.#port = port;
    this.#isWorker = hasMethod(port, "terminate");
  }

  async open(): Promise<void> {
    this.#unlisten = listen(this.#port, {
      message: (event) => {
        this.#quietTicks = 0;
        this.receive((event as MessageEvent).data);
      },
      messageerror: () =>
        this.endpoint.settings.report(malformed("it cannot be cloned")),
      close: () => this.#mourn(),
      ...(this.#isWorker &&
        { error: (event: unknown) => this.#onWorkerError(event as Event) }),
    });
    this.#port.start?.();
    if (this.#isWorker) {
      this.#unwatchTerminate = onTerminate(this.#port, () => this.#mourn());
    }
    // A worker ends with its owner, and so need not watch it.
    const lock = this.#isWorker ? undefined : await holdLock(this.released);
    this.sayHello(lock ? `,"lock":"${lock}"` : "");
  }

  override release(): void {
    super.release();
    this.#unlisten?.();
    this.#unwatchTerminate?.();
    clearInterval(this.#deathTimer);
    this.#watching.abort();
  }

  protected send(frame: string): void {
    this.#port.postMessage(frame);
  }

  protected override screen(frame: Frame): boolean {
    // After a bye, its lock is freed in good order.
    if (frame.kind === "bye") this.#watching.abort();
    else if (frame.kind === "hello" && frame.lock !== undefined) {
      this.#watch(frame.lock);
    }
    return super.screen(frame);
  }

  async #watch(lock: string): Promise<void> {
    if (this.#isWatching) return;
    this.#isWatching = this.#peerHasLock = true;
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
