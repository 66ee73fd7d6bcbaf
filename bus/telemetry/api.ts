// The little of OpenTelemetry's API that the bus needs. Importing the package
// would put it into every bundle, traced or not. All its copies, and Deno, meet
// in one global registry, whose key changes with the API's major version.

import type {
  Context,
  ContextManager,
  MeterProvider,
  Span,
  TracerProvider,
} from "@opentelemetry/api";

interface Registry {
  readonly trace?: TracerProvider;
  readonly metrics?: MeterProvider;
  readonly context?: ContextManager;
}

/** The numbers of the API's `SpanKind` and `SpanStatusCode`. */
export const PRODUCER = 3;
export const CONSUMER = 4;
export const ERROR = 2;

/** What is registered globally, if anything. */
export function registered(): Registry | undefined {
  return Reflect.get(globalThis, Symbol.for("opentelemetry.js.api.1"));
}

export function activeContext(): Context {
  return registered()?.context?.active() ?? contextOf(new Map());
}

export function withContext<T>(context: Context, run: () => T): T {
  const manager = registered()?.context;
  return manager ? manager.with(context, run) : run();
}

export function setSpan(context: Context, span: Span): Context {
  return context.setValue(Symbol.for("OpenTelemetry Context Key SPAN"), span);
}

/** Stands in where no context manager is registered. */
function contextOf(values: ReadonlyMap<symbol, unknown>): Context {
  const setValue = (key: symbol, value?: unknown) =>
    contextOf(new Map(values).set(key, value));
  return {
    getValue: (key) => values.get(key),
    setValue,
    deleteValue: (key) => setValue(key),
  };
}
