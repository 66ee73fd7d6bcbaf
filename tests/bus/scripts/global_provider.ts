// Prints which buses report to a provider that is registered globally.

import { metrics, trace } from "@opentelemetry/api";
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-base";
import { MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import { MessageBus } from "@talaria/kit";

const before = new MessageBus();
const forcedOn = new MessageBus({ telemetry: true });
forcedOn.notify({});
const exporter = new InMemorySpanExporter();
trace.setGlobalTracerProvider(
  new BasicTracerProvider({
    spanProcessors: [new SimpleSpanProcessor(exporter)],
  }),
);
class Reader extends MetricReader {
  protected async onForceFlush() {}
  protected async onShutdown() {}
}
const reader = new Reader();
metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
const after = new MessageBus();
const forcedOff = new MessageBus({ telemetry: false });

const spans: Record<string, number> = {};
const buses = { before, forcedOn, after, forcedOff };
for (const [name, bus] of Object.entries(buses)) {
  exporter.reset();
  bus.notify({});
  spans[name] = exporter.getFinishedSpans().length;
}
const [{ metrics: [sent] }] =
  (await reader.collect()).resourceMetrics.scopeMetrics;
console.log(JSON.stringify({ ...spans, sent: sent.dataPoints[0].value }));
