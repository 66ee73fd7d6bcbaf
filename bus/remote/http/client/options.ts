import { ErrorClasses } from "../../error_classes.ts";
import { MAX_DELAY, readLimit } from "../../settings.ts";
import {
  type HttpCommand,
  type HttpErrorClass,
  type Operation,
  readOperations,
} from "../contract.ts";

/** The options of {@linkcode bridgeHttp} and {@linkcode httpClient}. Times are in milliseconds. */
export interface HttpBridgeOptions {
  /** The commands that run on the server. */
  readonly send: readonly HttpCommand[];
  /** The errors that arrive as themselves, where the server lists them too. */
  readonly errors?: readonly HttpErrorClass[] | undefined;
  /** Takes each request. The default is the global `fetch`, and an `httpHandler` will do. */
  readonly fetch?:
    | ((request: Request) => Response | Promise<Response>)
    | undefined;
  /** Headers for every request, or a function that gives those of each. */
  readonly headers?:
    | HeadersInit
    | (() => HeadersInit | Promise<HeadersInit>)
    | undefined;
  /** How long to wait for a result, or for a stream's next item. The default is 30,000. */
  readonly timeout?: number | undefined;
  /** How long `close` waits before it aborts what is left. The default is 30,000. */
  readonly drainTimeout?: number | undefined;
  /** How many commands may be under way. The default is 10,000. */
  readonly maxInFlight?: number | undefined;
  /** The size of the largest result or item. The default is 1,048,576. */
  readonly maxMessageBytes?: number | undefined;
}

/** Those options, checked and with their defaults. */
export interface ClientSettings {
  readonly operations: readonly Operation[];
  readonly errors: ErrorClasses;
  readonly fetch: (request: Request) => Response | Promise<Response>;
  readonly headers: () => HeadersInit | undefined | Promise<HeadersInit>;
  readonly addressOf: (operation: Operation) => string;
  readonly timeout: number;
  readonly drainTimeout: number;
  readonly maxInFlight: number;
  readonly maxMessageBytes: number;
}

export function readClientSettings(
  url: string | URL,
  options: HttpBridgeOptions,
): ClientSettings {
  const operations = readOperations(options?.send);
  const {
    headers,
    timeout = 30_000,
    drainTimeout = 30_000,
    maxInFlight = 10_000,
    maxMessageBytes = 2 ** 20,
  } = options;
  const [, base, query] = /^([^?#]*?)\/?([?#].*|)$/.exec(String(url))!;
  return {
    operations,
    errors: new ErrorClasses(options.errors),
    fetch: options.fetch ?? ((request) => fetch(request)),
    headers: typeof headers === "function" ? headers : () => headers,
    addressOf: ({ segment }) => `${base}/${segment}${query}`,
    timeout: readLimit("timeout", timeout, 1, Infinity),
    drainTimeout: readLimit("drainTimeout", drainTimeout, 0, MAX_DELAY),
    maxInFlight: readLimit("maxInFlight", maxInFlight, 1, 2 ** 20),
    maxMessageBytes: readLimit(
      "maxMessageBytes",
      maxMessageBytes,
      1024,
      2 ** 28,
    ),
  };
}
