import { EVENT_STREAM_TYPE, TAGGED_LINE } from "../protocol.ts";
import type { Exchange, Failure } from "./exchange.ts";
import type { WrittenProblem } from "./problems.ts";
import type { Json } from "./json_writer.ts";

/** Proxies close a connection that is silent for long. */
const HEARTBEAT_INTERVAL = 15_000;
const COMMENT = ":\n\n";

const utf8 = /* @__PURE__ */ new TextEncoder();

/** Answers with the items as server-sent events, and ends the exchange after them. */
export function eventStream(
  exchange: Exchange,
  items: AsyncIterator<unknown>,
): Response {
  const { signal } = exchange.controller;
  // The handler starts here, in the request's trace and async context.
  let first: Promise<IteratorResult<unknown>> | undefined = items.next();
  first.catch(() => {});
  let heartbeat: ReturnType<typeof setInterval>;
  let ending: Promise<WrittenProblem | undefined> | undefined;
  let isCancelled = false;

  async function end(failure?: Failure): Promise<WrittenProblem | undefined> {
    clearInterval(heartbeat);
    try {
      await items.return?.();
      await first;
    } catch (error) {
      failure ??= { error };
    }
    return exchange.end(failure);
  }

  async function nextEvent(): Promise<string> {
    let failure: Failure | undefined;
    try {
      const pending = first ?? items.next();
      first = undefined;
      const { done, value } = await pending;
      if (!done) return eventOf("", itemOf(exchange, value));
    } catch (error) {
      failure = { error };
    }
    const problem = await (ending ??= end(failure));
    // A stream that was cut short must not look whole.
    if (signal.aborted) return COMMENT;
    return eventOf(problem ? "error" : "end", problem);
  }

  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      // Some servers hold the headers back until there is a first chunk.
      controller.enqueue(utf8.encode(COMMENT));
      heartbeat = setInterval(() => {
        if (controller.desiredSize === 0) {
          controller.enqueue(utf8.encode(COMMENT));
        }
      }, HEARTBEAT_INTERVAL);
    },
    async pull(controller) {
      const event = await nextEvent();
      if (isCancelled) return;
      controller.enqueue(utf8.encode(event));
      if (ending) controller.close();
    },
    cancel() {
      isCancelled = true;
      if (!ending) exchange.controller.abort();
    },
  }, { highWaterMark: 0 });

  if (signal.aborted) ending = end();
  else signal.addEventListener("abort", () => ending ??= end());
  return new Response(body, {
    headers: {
      "content-type": EVENT_STREAM_TYPE,
      "cache-control": "no-store, no-transform",
      "x-accel-buffering": "no",
    },
  });
}

function itemOf(exchange: Exchange, value: unknown): Json | undefined {
  const { result, resultWriter } = exchange.operation;
  const data = result ? result.encode(value) : value;
  if (data === undefined) return undefined;
  return result
    ? { text: JSON.stringify(data), isTagged: false }
    : resultWriter.write(data, exchange.request);
}

function eventOf(type: string, json: Json | undefined): string {
  return `${type && `event: ${type}\n`}${
    json?.isTagged ? `${TAGGED_LINE}\n` : ""
  }data: ${json?.text ?? ""}\n\n`;
}
