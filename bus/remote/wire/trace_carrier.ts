// A page that only sends needs no more of OpenTelemetry than its global registry.

import type { Span, TextMapPropagator } from "@opentelemetry/api";
import { registered } from "../../telemetry/api.ts";

type Carrier = Record<string, string>;

const SETTER = {
  set: (carrier: Carrier, key: string, value: string) => carrier[key] = value,
};

/** The active trace as headers, or nothing outside a trace. */
export function traceCarrier(): Carrier | undefined {
  const registry = registered();
  const active = registry?.context?.active();
  if (active === undefined) return undefined;
  const carrier: Carrier = {};
  (registry as { propagation?: TextMapPropagator }).propagation
    ?.inject(active, carrier, SETTER);
  // A provider that is given to the bus alone registers no propagator.
  const span = active.getValue(Symbol.for("OpenTelemetry Context Key SPAN"));
  const ids = (span as Span | undefined)?.spanContext();
  if (ids && /[^0]/.test(ids.traceId)) {
    const flags = ids.traceFlags.toString(16).padStart(2, "0");
    carrier["traceparent"] ??= `00-${ids.traceId}-${ids.spanId}-${flags}`;
  }
  return Object.keys(carrier).length > 0 ? carrier : undefined;
}
