import type { Bridge } from "../../bridge.ts";
import { deferred } from "../../deferred.ts";
import { BridgeClosedError, BridgeOverloadError } from "../../errors.ts";
import type { Operation } from "../contract.ts";
import { Call } from "./call.ts";
import type { ClientSettings } from "./options.ts";

/** The commands that are under way to one server. */
export class Calls {
  readonly bridge: Bridge;
  readonly #settings: ClientSettings;
  readonly #calls = new Set<Call>();
  readonly #drained = deferred<undefined>();
  #drainTimer: ReturnType<typeof setTimeout> | undefined;

  /** `onClosed` runs once, when `close` has finished or aborted all. */
  constructor(settings: ClientSettings, onClosed?: () => undefined) {
    this.#settings = settings;
    const closed = this.#drained.promise.then(onClosed);
    const close = () => {
      this.#drainTimer ??= setTimeout(() => this.#end(), settings.drainTimeout);
      if (this.#calls.size === 0) this.#end();
      return closed;
    };
    this.bridge = { closed, close, [Symbol.asyncDispose]: close };
  }

  get isOpen(): boolean {
    return this.#drainTimer === undefined;
  }

  async execute(
    operation: Operation,
    command: object,
    signal?: AbortSignal,
  ): Promise<unknown> {
    const [call, end] = this.#begin(operation, signal);
    return await call.execute(command).finally(end);
  }

  async *stream(
    operation: Operation,
    command: object,
    signal?: AbortSignal,
  ): AsyncGenerator<unknown> {
    const [call, end] = this.#begin(operation, signal);
    try {
      yield* call.stream(command);
    } finally {
      end();
    }
  }

  /** Gives a call, and the function that ends it. */
  #begin(operation: Operation, signal?: AbortSignal): [Call, () => void] {
    const { maxInFlight } = this.#settings;
    const action = `Cannot execute ${operation.name}`;
    signal?.throwIfAborted();
    if (!this.isOpen) {
      throw new BridgeClosedError(`${action}: the bridge is closed`);
    }
    if (this.#calls.size >= maxInFlight) {
      throw new BridgeOverloadError(
        `${action}: ${maxInFlight} commands are in flight, which is this side's maxInFlight`,
      );
    }
    const call = new Call(this.#settings, operation);
    const abort = () => call.abort(signal?.reason);
    signal?.addEventListener("abort", abort);
    this.#calls.add(call);
    return [call, () => {
      signal?.removeEventListener("abort", abort);
      this.#calls.delete(call);
      if (!this.isOpen && this.#calls.size === 0) this.#end();
    }];
  }

  #end(): void {
    clearTimeout(this.#drainTimer);
    for (const call of this.#calls) {
      call.abort(
        new BridgeClosedError(
          `Cannot execute ${call.name}: the bridge closed, after waiting ${this.#settings.drainTimeout} ms`,
        ),
      );
    }
    this.#drained.resolve(undefined);
  }
}
