import type { Bus } from "../bus_interface.ts";
import { checkFunction, describe } from "../checks.ts";
import { CORES } from "../services/cores.ts";
import type { BusCore } from "../shared_routers.ts";
import type { BridgeOptions } from "./bridge.ts";
import { ErrorClasses } from "./error_classes.ts";
import { readRoutes, type Routes } from "./routes.ts";

export const MAX_STREAM_WINDOW = 1024;
/** A timer with a longer delay fires at once. */
export const MAX_DELAY = 2 ** 31 - 1;

const KEYS: readonly (keyof BridgeOptions)[] = [
  "send",
  "receive",
  "onError",
  "errors",
  "context",
  "createScope",
  "timeout",
  "drainTimeout",
  "maxInFlight",
  "maxPendingEvents",
  "maxMessageBytes",
  "streamWindow",
  "includeStack",
  "exposeErrors",
  "filter",
  "relay",
  "sendFrom",
];

/** The options of a bridge, checked and with their defaults. */
export interface Settings {
  readonly bus: Bus;
  readonly core: BusCore;
  /** Has the handlers of the commands that are sent. */
  readonly sendCore: BusCore;
  readonly send: Routes;
  readonly receive: Routes;
  readonly errors: ErrorClasses;
  readonly context: BridgeOptions["context"];
  readonly filter: BridgeOptions["filter"];
  readonly createScope: BridgeOptions["createScope"];
  readonly timeout: number;
  readonly drainTimeout: number;
  readonly maxInFlight: number;
  readonly maxPendingEvents: number;
  readonly maxMessageBytes: number;
  readonly streamWindow: number;
  readonly includeStack: boolean;
  readonly exposeErrors: boolean;
  readonly relay: boolean;
  /** Calls `onError`, and never throws. */
  report(error: unknown, event?: object): void;
}

/** `extraKeys` are the options of the transport. */
export function readSettings(
  bus: Bus,
  options: BridgeOptions,
  transportMaxBytes = Infinity,
  extraKeys: readonly string[] = [],
): Settings {
  const core = coreOf(bus);
  if (typeof options !== "object" || options === null) {
    throw new TypeError(
      `Cannot bridge: expected options with send or receive, got ${
        describe(options)
      }`,
    );
  }
  const { context, createScope, filter, sendFrom } = options;
  for (const [key, hook] of Object.entries({ context, createScope, filter })) {
    if (hook !== undefined) checkFunction(hook, `use ${key}`);
  }
  const maxMessageBytes = Math.min(
    readLimit(
      "maxMessageBytes",
      options.maxMessageBytes ?? 2 ** 20,
      1024,
      2 ** 28,
    ),
    transportMaxBytes,
  );
  const send = readRoutes(options.send, maxMessageBytes);
  const receive = readRoutes(options.receive, maxMessageBytes);
  for (const { name, style } of send.values()) {
    if (style === "event" || !receive.has(name)) continue;
    throw new TypeError(
      `Cannot bridge ${name}: a command is either sent or received, not both`,
    );
  }
  const onError = options.onError ?? core.events.onError ??
    ((error: unknown) => console.error(error));
  checkFunction(onError, "use onError");
  const settings: Settings = {
    bus,
    core,
    sendCore: sendFrom === undefined ? core : coreOf(sendFrom),
    send,
    receive,
    errors: new ErrorClasses(options.errors),
    context,
    filter,
    createScope,
    maxMessageBytes,
    timeout: readLimit("timeout", options.timeout ?? 30_000, 1, Infinity),
    drainTimeout: readLimit(
      "drainTimeout",
      options.drainTimeout ?? 30_000,
      0,
      MAX_DELAY,
    ),
    maxInFlight: readLimit(
      "maxInFlight",
      options.maxInFlight ?? 10_000,
      1,
      2 ** 20,
    ),
    maxPendingEvents: readLimit(
      "maxPendingEvents",
      options.maxPendingEvents ?? 25_000,
      1,
      Infinity,
    ),
    streamWindow: readLimit(
      "streamWindow",
      options.streamWindow ?? 16,
      1,
      MAX_STREAM_WINDOW,
    ),
    includeStack: options.includeStack === true,
    exposeErrors: options.exposeErrors !== false,
    relay: options.relay !== false,
    report(error, event) {
      try {
        onError(error, event);
      } catch (thrown) {
        // A throw would land in the transport's read loop, and stop it.
        console.error(thrown);
      }
    },
  };
  reportUnknownKeys(settings, options, [...KEYS, ...extraKeys]);
  return settings;
}

/** A misspelled option would leave its default in force, unseen. */
export function reportUnknownKeys(
  { report }: Settings,
  options: object,
  known: readonly string[],
  path = "",
): void {
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) report(unknownOption(path + key, known));
  }
}

export function unknownOption(
  key: string,
  known: readonly string[],
): TypeError {
  return new TypeError(
    `Cannot use the option ${key}: it is none of ${known.join(", ")}`,
  );
}

function coreOf(bus: Bus): BusCore {
  const core = CORES.get(bus);
  if (core !== undefined) return core;
  throw new TypeError(
    `Cannot bridge ${
      describe(bus)
    }: expected a MessageBus of this copy of the package`,
  );
}

export function readLimit(
  key: string,
  value: number,
  min: number,
  max: number,
): number {
  if (Math.floor(value) === value && value >= min && value <= max) return value;
  throw new RangeError(
    `Cannot bridge: ${key} must be a whole number from ${min} to ${max}, got ${
      typeof value === "number" ? value : describe(value)
    }`,
  );
}
