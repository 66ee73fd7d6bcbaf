import {
  type Attributes,
  type Context,
  context,
  metrics,
  SpanKind,
  SpanStatusCode,
  trace,
  type Tracer,
} from "@opentelemetry/api";
import { classOf, nameOf } from "../class_identity.ts";
import type { DispatchMethod, Outcome } from "../middleware/middleware.ts";
import { untilClosed, untilSettled } from "../middleware/until_end.ts";
import type { Call } from "../services/sender.ts";
import { callerOf } from "./caller.ts";
import { createInstruments, type Instruments } from "./instruments.ts";
import type { TelemetryOptions } from "./options.ts";

type Operation = "process" | "send" | "receive";

interface Started {
  readonly active: Context;
  end(outcome: Outcome): void;
}

/** The telemetry that the option asks for, or by default the global providers. */
export function createTelemetry(
  option: boolean | TelemetryOptions = hasGlobalProvider(),
): Telemetry | undefined {
  if (option === false) return undefined;
  return new Telemetry(option === true ? {} : option);
}

// The API hides a missing provider behind no-ops, so ask its registry, which
// all its copies and Deno share.
function hasGlobalProvider(): boolean {
  const registry = Reflect.get(
    globalThis,
    Symbol.for("opentelemetry.js.api.1"),
  );
  return Boolean(registry?.trace ?? registry?.metrics);
}

/** Records messages as spans and metrics. */
export class Telemetry {
  readonly #options: TelemetryOptions;
  readonly #tracer: Tracer;
  readonly #instruments: Record<"process" | "send", Instruments>;

  constructor(options: TelemetryOptions) {
    const meter = (options.meterProvider ?? metrics).getMeter("@talaria/kit");
    this.#options = options;
    this.#tracer = (options.tracerProvider ?? trace).getTracer("@talaria/kit");
    this.#instruments = {
      process: createInstruments(
        meter,
        "handled",
        "messaging.client.consumed.messages",
        "messaging.process.duration",
      ),
      send: createInstruments(
        meter,
        "sent",
        "messaging.client.sent.messages",
        "messaging.client.operation.duration",
      ),
    };
  }

  /**
   * Puts a span around `run`. The parent and the caller are taken now, as a
   * stream starts later, on another stack.
   */
  wrap(
    run: () => unknown,
    message: object,
    method: DispatchMethod,
    call: Call,
    operation: Operation,
    isCounted = true,
  ): () => unknown {
    const parent = context.active();
    const caller = this.#options.caller
      ? callerOf(call.sender.bus[method])
      : undefined;
    return () => {
      const { active, end } = this.#start(
        operation,
        isCounted,
        message,
        parent,
        caller,
      );
      return method === "executeStream"
        ? untilClosed(() => pulledIn(active, run), call.context.signal, end)
        : untilSettled(() => context.with(active, run), end);
    };
  }

  /** Runs one listener in a span of its own. */
  receive(run: () => unknown, event: object, isCounted: boolean): unknown {
    const { active, end } = this.#start(
      "receive",
      isCounted,
      event,
      context.active(),
    );
    return untilSettled(() => context.with(active, run), end);
  }

  #start(
    operation: Operation,
    isCounted: boolean,
    message: object,
    parent: Context,
    caller?: Attributes,
  ): Started {
    const name = nameOf(classOf(message));
    const attributes: Attributes = {
      "messaging.system": "talaria",
      "messaging.operation.name": operation,
      "messaging.operation.type": operation,
      "messaging.destination.name": name,
    };
    const span = this.#tracer.startSpan(`${operation} ${name}`, {
      kind: operation === "send" ? SpanKind.PRODUCER : SpanKind.CONSUMER,
      attributes: { ...attributes, ...caller },
    }, parent);
    try {
      if (span.isRecording()) this.#options.enrich?.(span, message);
    } catch (error) {
      // A faulty hook must not change what the app does.
      span.recordException(toException(error));
    }
    const instruments =
      this.#instruments[operation === "send" ? "send" : "process"];
    const start = performance.now();
    return {
      active: trace.setSpan(parent, span),
      end(outcome) {
        if (!outcome.ok) {
          const exception = toException(outcome.error);
          const isError = exception instanceof Error;
          attributes["error.type"] = isError ? exception.name : "_OTHER";
          span.setAttribute("error.type", attributes["error.type"]);
          span.recordException(exception);
          span.setStatus({
            code: SpanStatusCode.ERROR,
            message: isError ? exception.message : exception,
          });
        }
        span.end();
        if (!isCounted) return;
        const seconds = (performance.now() - start) / 1000;
        instruments.count.add(1, attributes);
        instruments.duration.record(seconds, attributes);
      },
    };
  }
}

function toException(error: unknown): Error | string {
  if (error instanceof Error) return error;
  // Not every object converts to a string, and one may hold a payload.
  return Object(error) === error ? "An object was thrown" : String(error);
}

/** A generator runs in the context of each pull, so every pull gets the span's. */
function pulledIn(
  active: Context,
  open: () => unknown,
): AsyncIterable<unknown> {
  const iterator = context.with(
    active,
    () => (open() as AsyncIterable<unknown>)[Symbol.asyncIterator](),
  );
  return {
    [Symbol.asyncIterator]: () => ({
      next: () => context.with(active, () => iterator.next()),
      return: async () =>
        await context.with(active, () => iterator.return?.()) ??
          { value: undefined, done: true },
    }),
  };
}
