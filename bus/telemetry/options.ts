import type * as otel from "@opentelemetry/api";

// OpenTelemetry documents these, but `deno doc --lint` takes them for private.
/** @ignore */
type MeterProvider = otel.MeterProvider;
/** @ignore */
type Span = otel.Span;
/** @ignore */
type TracerProvider = otel.TracerProvider;

/** How a bus reports to OpenTelemetry. */
export interface TelemetryOptions {
  /** Takes the spans. The default is the global provider. */
  readonly tracerProvider?:
    | TracerProvider
    | undefined;
  /** Takes the metrics. The default is the global provider. */
  readonly meterProvider?:
    | MeterProvider
    | undefined;
  /** Records the sender's function, file and line, for one stack trace each. */
  readonly caller?: boolean | undefined;
  /** Adds to a span from its message. Payloads are not recorded otherwise. */
  readonly enrich?:
    | ((span: Span, message: object) => void)
    | undefined;
}
