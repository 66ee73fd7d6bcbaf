// Prints which buses report to a provider that is registered globally.

import { trace } from "@opentelemetry/api";
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-base";
import { MessageBus } from "@talaria/kit";

const before = new MessageBus();
const forcedOn = new MessageBus({ telemetry: true });
const exporter = new InMemorySpanExporter();
trace.setGlobalTracerProvider(
  new BasicTracerProvider({
    spanProcessors: [new SimpleSpanProcessor(exporter)],
  }),
);
const after = new MessageBus();
const forcedOff = new MessageBus({ telemetry: false });

const spans: Record<string, number> = {};
const buses = { before, forcedOn, after, forcedOff };
for (const [name, bus] of Object.entries(buses)) {
  exporter.reset();
  bus.notify({});
  spans[name] = exporter.getFinishedSpans().length;
}
console.log(JSON.stringify(spans));
