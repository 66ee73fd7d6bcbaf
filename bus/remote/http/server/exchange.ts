import type { Scope, Served, ServerSettings } from "./options.ts";
import { INTERNAL, listedProblem, type WrittenProblem } from "./problems.ts";

/** A client is watched from the second tick that finds its request under way. */
const WATCH_INTERVAL = 25;

/** What was thrown, which may be `undefined`. */
export interface Failure {
  readonly error: unknown;
}

/**
 * The requests that are under way. Only the slow ones have their `signal` read:
 * in Deno, that takes time, and prints a notice.
 */
export class Exchanges {
  // A `Set` would cost a request as much as its validation.
  readonly #all: Exchange[] = [];
  #timer: ReturnType<typeof setInterval> | undefined;

  get size(): number {
    return this.#all.length;
  }

  add(exchange: Exchange): void {
    exchange.place = this.#all.push(exchange) - 1;
    this.#timer ??= setInterval(() => this.#tick(), WATCH_INTERVAL);
  }

  delete(exchange: Exchange): void {
    if (this.#all[exchange.place] !== exchange) return;
    const last = this.#all.pop()!;
    if (last !== exchange) this.#all[last.place = exchange.place] = last;
  }

  // To stop at each idle moment would cost a busy server a timer for each request.
  #tick(): void {
    for (const exchange of [...this.#all]) exchange.onTick();
    if (this.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}

/** One request, from its admission to its last answer. */
export class Exchange {
  readonly request: Request;
  readonly headers: Headers;
  readonly operation: Served;
  /** The `Content-Length`, which a server holds the body to, or else 0 or `NaN`. */
  readonly statedLength: number;
  /** Aborts when the client leaves, and unlike Deno's signal at no other time. */
  readonly controller: AbortController = new AbortController();
  scope: Scope | undefined;
  /** Its index among those that are under way. */
  place = 0;
  readonly #settings: ServerSettings;
  readonly #underWay: Exchanges;
  #ticks = 0;
  #onClientLeft: (() => void) | undefined;

  constructor(
    settings: ServerSettings,
    underWay: Exchanges,
    operation: Served,
    request: Request,
  ) {
    this.#settings = settings;
    this.#underWay = underWay;
    this.operation = operation;
    this.request = request;
    this.headers = request.headers;
    this.statedLength = Number(this.headers.get("content-length"));
  }

  onTick(): void {
    if (++this.#ticks !== 2) return;
    const { signal } = this.request;
    this.#onClientLeft = () => this.controller.abort(signal.reason);
    if (signal.aborted) this.#onClientLeft();
    else signal.addEventListener("abort", this.#onClientLeft);
  }

  /** Disposes the scope, and gives what the client is told of a failure. It never rejects. */
  end(
    failure: Failure | undefined,
  ): WrittenProblem | undefined | Promise<WrittenProblem | undefined> {
    const problem = failure && this.#problemOf(failure.error);
    if (this.scope) return this.#dispose(this.scope, problem);
    this.#leave();
    return problem;
  }

  async #dispose(
    scope: Scope,
    problem: WrittenProblem | undefined,
  ): Promise<WrittenProblem | undefined> {
    try {
      await scope[Symbol.asyncDispose]();
    } catch (error) {
      if (problem) this.#settings.report(error, this.request);
      else problem = this.#problemOf(error);
    }
    this.#leave();
    return problem;
  }

  #leave(): void {
    this.#underWay.delete(this);
    if (this.#onClientLeft) {
      this.request.signal.removeEventListener("abort", this.#onClientLeft);
    }
  }

  #problemOf(error: unknown): WrittenProblem {
    try {
      const listed = listedProblem(this.#settings, error, this.request);
      if (listed) return listed;
    } catch (unwritable) {
      this.#settings.report(unwritable, this.request);
    }
    const { aborted, reason } = this.controller.signal;
    const isOfAbort = aborted &&
      (error === reason || (error as Error)?.name === "AbortError");
    if (!isOfAbort) this.#settings.report(error, this.request);
    return INTERNAL;
  }
}
