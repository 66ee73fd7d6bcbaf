import type { Counter, Histogram, Meter } from "@opentelemetry/api";

export interface Instruments {
  readonly count: Counter;
  readonly duration: Histogram;
}

// The conventions' buckets start at 5 ms, which in one process is slow.
// deno-fmt-ignore
const SECONDS = [
  0.00001, 0.0001, 0.001, 0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5,
  0.75, 1, 2.5, 5, 7.5, 10,
];

/** Those of the messages that are taken in, and of those that are sent. */
export function createInstruments(meter: Meter): [Instruments, Instruments] {
  return [
    create(
      meter,
      "handled",
      "messaging.client.consumed.messages",
      "messaging.process.duration",
    ),
    create(
      meter,
      "sent",
      "messaging.client.sent.messages",
      "messaging.client.operation.duration",
    ),
  ];
}

function create(
  meter: Meter,
  subject: "handled" | "sent",
  counter: string,
  histogram: string,
): Instruments {
  return {
    count: meter.createCounter(counter, {
      description: `The number of messages ${subject}.`,
      unit: "{message}",
    }),
    duration: meter.createHistogram(histogram, {
      description: `The duration of messages ${subject}.`,
      unit: "s",
      advice: { explicitBucketBoundaries: SECONDS },
    }),
  };
}
