import {
  BridgeTimeoutError,
  InvalidMessageError,
  PeerLostError,
} from "../../errors.ts";
import { MAX_DELAY } from "../../settings.ts";
import { decode } from "../../wire/decode.ts";
import { traceCarrier } from "../../wire/trace_carrier.ts";
import type { Operation } from "../contract.ts";
import {
  EVENT_STREAM_TYPE,
  JSON_TYPE,
  type Problem,
  PROBLEM_TYPE,
  TAGGED,
} from "../protocol.ts";
import { readBytes } from "../read_bytes.ts";
import type { ClientSettings } from "./options.ts";
import { readEvents } from "./read_events.ts";
import { errorOf } from "./read_problem.ts";

/** One command on its way to a server, and its answer on the way back. */
export class Call {
  readonly name: string;
  readonly #settings: ClientSettings;
  readonly #operation: Operation;
  readonly #controller = new AbortController();
  #stopWaiting: ((reason: unknown) => void) | undefined;

  constructor(settings: ClientSettings, operation: Operation) {
    this.name = operation.name;
    this.#settings = settings;
    this.#operation = operation;
  }

  /** Fails what is awaited, and lets go of the request, which aborts its handler. */
  abort(reason?: unknown): void {
    this.#stopWaiting?.(reason);
    this.#controller.abort(reason);
  }

  execute(command: object): Promise<unknown> {
    return this.#inTime(async () => {
      const response = await this.#post(command, JSON_TYPE);
      const text = response.status === 204
        ? undefined
        : await this.#textOf(response);
      return this.#resultOf(text, typeOf(response).includes(TAGGED));
    });
  }

  async *stream(command: object): AsyncGenerator<unknown> {
    const { errors, maxMessageBytes } = this.#settings;
    const { body } = await this.#inTime(() =>
      this.#post(command, EVENT_STREAM_TYPE)
    );
    const reader = body?.getReader();
    const events = readEvents(
      async () => (await this.#overNetwork(() => reader?.read()))?.value,
      maxMessageBytes,
      () => this.#oversized(),
    );
    try {
      while (true) {
        const { done, value } = await this.#inTime(() => events.next());
        if (done) throw this.#lost();
        const { type, data = "", isTagged = false } = value;
        if (type === "end") return;
        if (type === "error") {
          const problem = this.#parse(data, isTagged) as Problem;
          throw errorOf(this.name, problem?.status, problem, errors);
        }
        yield this.#resultOf(data || undefined, isTagged);
      }
    } finally {
      reader?.cancel().catch(() => {});
    }
  }

  /** Gives an answer of the expected type, and throws for any other. */
  async #post(command: object, expected: string): Promise<Response> {
    const { fetch, addressOf, errors } = this.#settings;
    const body = this.#checked(
      `send ${this.name}`,
      () => JSON.stringify(this.#operation.command.encode(command)),
    );
    const trace = traceCarrier();
    const headers = new Headers(await this.#settings.headers());
    const own = {
      ...trace,
      "content-type": JSON_TYPE,
      accept: expected + TAGGED,
    };
    for (const [key, value] of Object.entries(own)) headers.set(key, value);
    const { signal } = this.#controller;
    signal.throwIfAborted();
    const request = new Request(addressOf(this.#operation), {
      method: "POST",
      headers,
      // Deno sends a text again if a reused connection breaks, and a Blob never.
      body: new Blob([body]),
      signal,
      // To follow one would send the command again, or take a page for its result.
      redirect: "manual",
    });
    const response = await this.#overNetwork(() => fetch(request));
    const { status } = response;
    const type = typeOf(response);
    if (
      status === 200 && type.startsWith(expected) ||
      status === 204 && expected === JSON_TYPE
    ) return response;
    const problem = type.startsWith(PROBLEM_TYPE)
      ? this.#parse(await this.#textOf(response), type.includes(TAGGED))
      : void response.body?.cancel().catch(() => {});
    throw errorOf(this.name, status, problem as Problem | undefined, errors);
  }

  async #textOf({ body }: Response): Promise<string> {
    const bytes = await this.#overNetwork(() =>
      readBytes(body, this.#settings.maxMessageBytes)
    );
    if (bytes === undefined) throw this.#oversized();
    return new TextDecoder().decode(bytes);
  }

  #resultOf(text: string | undefined, isTagged: boolean): unknown {
    const data = text === undefined ? text : this.#parse(text, isTagged);
    const { result } = this.#operation;
    // The server may be newer, and have fields that this side lacks.
    return result
      ? this.#checked(
        `receive the result of ${this.name}`,
        () => result.create(data, { strict: false }),
      )
      : data;
  }

  #parse(text: string, isTagged: boolean): unknown {
    try {
      const data = JSON.parse(text);
      return isTagged ? decode(data) : data;
    } catch (cause) {
      throw new InvalidMessageError(
        "malformed",
        `Cannot receive the answer to ${this.name}: it is not JSON`,
        { cause },
      );
    }
  }

  #checked<T>(action: string, run: () => T): T {
    try {
      return run();
    } catch (cause) {
      throw new InvalidMessageError(
        "content",
        `Cannot ${action}: ${(cause as Error)?.message}`,
        { cause },
      );
    }
  }

  async #overNetwork<T>(run: () => T | Promise<T>): Promise<T> {
    try {
      return await run();
    } catch (cause) {
      throw this.#lost({ cause });
    }
  }

  /** An abort rejects at once, even where a given `fetch` takes no notice of it. */
  #inTime<T>(run: () => Promise<T>): Promise<T> {
    const { timeout } = this.#settings;
    const timer = setTimeout(() =>
      this.abort(
        new BridgeTimeoutError(
          `Cannot execute ${this.name}: no answer came within ${timeout} ms`,
        ),
      ), Math.min(timeout, MAX_DELAY));
    return new Promise<T>((resolve, reject) => {
      this.#controller.signal.throwIfAborted();
      this.#stopWaiting = reject;
      run().then(resolve, reject);
    }).finally(() => clearTimeout(timer));
  }

  #lost(options?: ErrorOptions): Error {
    return new PeerLostError(
      `Cannot execute ${this.name}: the connection failed`,
      options,
    );
  }

  #oversized(): Error {
    return new InvalidMessageError(
      "oversized",
      `Cannot receive the answer to ${this.name}: it is over the limit of ${this.#settings.maxMessageBytes} bytes`,
    );
  }
}

function typeOf({ headers }: Response): string {
  return headers.get("content-type") ?? "";
}
