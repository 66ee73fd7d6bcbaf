import {
  type Context,
  context,
  propagation,
  ROOT_CONTEXT,
  trace,
} from "@opentelemetry/api";
import { traceCarrier } from "./trace_carrier.ts";

const TRACEPARENT = /^00-([0-9a-f]{32})-([0-9a-f]{16})-([0-9a-f]{2})$/;

/** The `trace` member of a frame, or nothing outside a trace. */
export function writeTrace(): string {
  const carrier = traceCarrier();
  return carrier ? `,"trace":${JSON.stringify(carrier)}` : "";
}

/** Runs in the sender's trace, and never in that of whoever opened the transport. */
export function inTrace<T>(carrier: unknown, run: () => T): T {
  if (carrier === undefined && context.active() === ROOT_CONTEXT) return run();
  return context.with(readTrace(carrier), run);
}

function readTrace(given: unknown): Context {
  const carrier = Object.fromEntries(
    Object.entries(typeof given === "object" ? given ?? {} : {})
      .filter(([, value]) => typeof value === "string"),
  );
  const extracted = propagation.extract(ROOT_CONTEXT, carrier);
  const match = TRACEPARENT.exec(carrier["traceparent"] ?? "");
  if (match === null || trace.getSpanContext(extracted)) return extracted;
  return trace.setSpanContext(extracted, {
    traceId: match[1]!,
    spanId: match[2]!,
    traceFlags: parseInt(match[3]!, 16),
    isRemote: true,
  });
}
