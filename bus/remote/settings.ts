import type { Bus } from "../bus_interface.ts";
import { checkFunction, describe } from "../checks.ts";
import { type BusCore, CORES } from "../shared_routers.ts";
import type { BridgeOptions } from "./bridge.ts";
import { readRoutes, type Routes } from "./routes.ts";

export const MAX_STREAM_WINDOW = 1024;
/** A timer with a longer delay fires at once. */
export const MAX_DELAY = 2 ** 31 - 1;

/** The options of a bridge, checked and with their defaults. */
export interface Settings {
  readonly bus: Bus;
  readonly core: BusCore;
  readonly send: Routes;
  readonly receive: Routes;
  readonly createScope: BridgeOptions["createScope"];
  readonly timeout: number;
  readonly drainTimeout: number;
  readonly maxInFlight: number;
  readonly maxMessageBytes: number;
  readonly streamWindow: number;
  readonly includeStack: boolean;
  /** Calls `onError`, and never throws. */
  report(error: unknown, event?: object): void;
}

export function readSettings(
  bus: Bus,
  options: BridgeOptions,
  transportMaxBytes = Infinity,
): Settings {
  const core = CORES.get(bus);
  if (core === undefined) {
    throw new TypeError(
      `Cannot bridge ${
        describe(bus)
      }: expected a MessageBus of this copy of the package`,
    );
  }
  if (typeof options !== "object" || options === null) {
    throw new TypeError(
      `Cannot bridge: expected options with send or receive, got ${
        describe(options)
      }`,
    );
  }
  const { createScope } = options;
  if (createScope !== undefined) checkFunction(createScope, "use createScope");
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
  return {
    bus,
    core,
    send,
    receive,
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
    streamWindow: readLimit(
      "streamWindow",
      options.streamWindow ?? 16,
      1,
      MAX_STREAM_WINDOW,
    ),
    includeStack: options.includeStack === true,
    report(error, event) {
      try {
        onError(error, event);
      } catch (thrown) {
        // A throw would land in the transport's read loop, and stop it.
        console.error(thrown);
      }
    },
  };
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
