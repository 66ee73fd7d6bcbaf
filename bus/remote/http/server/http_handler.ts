import type { Bus } from "../../../bus_interface.ts";
import { describe, hasMethod, isThenable } from "../../../checks.ts";
import type { AsyncCommand, StreamCommand } from "../../../commands/command.ts";
import { activeContext } from "../../../telemetry/api.ts";
import { inTrace } from "../../wire/trace.ts";
import { spanIn } from "../../wire/trace_carrier.ts";
import { JSON_TYPE, TAGGED } from "../protocol.ts";
import { eventStream } from "./event_stream.ts";
import { Exchange, Exchanges, type Failure } from "./exchange.ts";
import {
  type HttpHandlerOptions,
  readServerSettings,
  type Scope,
  type ServerSettings,
} from "./options.ts";
import { problemResponse, refusal } from "./problems.ts";
import { readCommand, readData, tooLarge, unreadData } from "./read_command.ts";

/** @ignore Documented in the main module. */
type MessageBus = Bus;

const JSON_IN_UTF8 =
  /^application\/json\s*(?:;\s*(?:charset="?utf-?8"?\s*)?)?$/i;
const PLAIN_RESULT = { headers: { "content-type": JSON_TYPE } };
const TAGGED_RESULT = { headers: { "content-type": JSON_TYPE + TAGGED } };

/**
 * Makes a function from `Request` to `Response` that runs the listed commands.
 * A `POST` of a command's JSON to an address that ends in its `messageName`
 * gets the result's JSON, server-sent events, or an RFC 9457 problem.
 *
 * @example
 * ```ts
 * import { AsyncCommand, MessageBus } from "@talaria/kit";
 * import { httpHandler } from "@talaria/kit/http";
 * import { assertEquals } from "@std/assert";
 *
 * class Count extends AsyncCommand<number> {
 *   static readonly messageName = "shop.Count";
 * }
 * // `deno task gen` writes the real one, which validates.
 * const CountFactory = { type: Count, create: () => new Count(), encode: () => ({}), jsonSchema: () => ({}) };
 *
 * const bus = new MessageBus();
 * bus.handle(Count, () => Promise.resolve(3));
 * const handler = httpHandler(bus, { receive: [CountFactory] });
 *
 * const response = await handler(
 *   new Request("http://localhost/api/shop.Count", {
 *     method: "POST",
 *     headers: { "content-type": "application/json" },
 *     body: "{}",
 *   }),
 * );
 * assertEquals(await response.json(), 3);
 * ```
 */
export function httpHandler(
  bus: MessageBus,
  options: HttpHandlerOptions,
): (request: Request) => Promise<Response> {
  const settings = readServerSettings(bus, options);
  const underWay = new Exchanges();
  return (request) => {
    const operation = settings.operations.get(nameIn(request.url));
    if (operation === undefined) {
      return Promise.resolve(
        refusal("unknown", "Cannot execute a command: none has this name"),
      );
    }
    const exchange = new Exchange(settings, underWay, operation, request);
    const refused = screen(settings, exchange, underWay);
    if (refused) return Promise.resolve(refused);
    underWay.add(exchange);
    const trace = traceToJoin(exchange);
    return trace
      ? inTrace(trace, () => answer(settings, exchange))
      : answer(settings, exchange);
  };
}

/** The refusal that a request's headers earn. */
function screen(
  { maxMessageBytes, maxInFlight }: ServerSettings,
  { operation, request, headers, statedLength }: Exchange,
  underWay: Exchanges,
): Response | undefined {
  const { name } = operation;
  if (request.method !== "POST") {
    return refusal("method", `Cannot execute ${name}: it takes a POST`);
  }
  // A page of another origin cannot send this type without a preflight.
  const type = headers.get("content-type") ?? "";
  if (type !== JSON_TYPE && !JSON_IN_UTF8.test(type)) {
    return refusal(
      "mediaType",
      `Cannot receive ${name}: its Content-Type must be ${JSON_TYPE}`,
    );
  }
  if (statedLength > maxMessageBytes) {
    return tooLarge(operation, maxMessageBytes);
  }
  if (underWay.size < maxInFlight) return undefined;
  return refusal("overload", `Cannot execute ${name}: the server is busy`);
}

async function answer(
  settings: ServerSettings,
  exchange: Exchange,
): Promise<Response> {
  const { request, operation } = exchange;
  let response: Response | undefined;
  let failure: Failure | undefined;
  try {
    if (settings.createScope) {
      const opening = settings.createScope(request);
      const opened = isThenable(opening) ? await opening : opening;
      if (opened instanceof Response) response = opened;
      else exchange.scope = checkScope(opened);
    }
    if (!response) {
      let data: unknown;
      try {
        data = await readData(exchange, settings.maxMessageBytes);
      } catch (error) {
        data = unreadData(error);
      }
      const command = readCommand(settings, exchange, data);
      const { bus } = exchange.scope ?? settings;
      const { signal } = exchange.controller;
      if (command instanceof Response) response = command;
      else if (operation.isStream) {
        return eventStream(
          exchange,
          bus.executeStream(command as StreamCommand<unknown>, { signal }),
        );
      } else {
        response = resultResponse(
          exchange,
          await bus.executeAsync(command as AsyncCommand<unknown>, { signal }),
        );
      }
    }
  } catch (error) {
    failure = { error };
  }
  const ending = exchange.end(failure);
  const problem = ending instanceof Promise ? await ending : ending;
  return problem ? problemResponse(problem) : response!;
}

function resultResponse(exchange: Exchange, value: unknown): Response {
  const { result, resultWriter } = exchange.operation;
  const data = result ? result.encode(value) : value;
  if (data === undefined) return new Response(null, { status: 204 });
  if (result) return Response.json(data);
  const { text, isTagged } = resultWriter.write(data, exchange.request);
  return new Response(text, isTagged ? TAGGED_RESULT : PLAIN_RESULT);
}

function checkScope(scope: Scope): Scope {
  if (hasMethod(scope, Symbol.asyncDispose)) return scope;
  throw new TypeError(
    `Cannot use createScope: expected a scope or a Response, got ${
      describe(scope)
    }`,
  );
}

/** The last segment of an address's path. */
function nameIn(url: string): string {
  const query = url.indexOf("?");
  const path = query < 0 ? url : url.slice(0, query);
  const segment = path.slice(path.lastIndexOf("/") + 1);
  try {
    return segment.includes("%") ? decodeURIComponent(segment) : segment;
  } catch {
    return "";
  }
}

/** The client's trace, unless the server has joined it. Its baggage is not taken. */
function traceToJoin({ headers }: Exchange): object | undefined {
  const active = activeContext();
  const traceparent = active && headers.get("traceparent");
  if (!traceparent) return undefined;
  const joined = spanIn(active)?.spanContext().traceId;
  if (joined && traceparent.includes(joined)) return undefined;
  return { traceparent, tracestate: headers.get("tracestate") };
}
