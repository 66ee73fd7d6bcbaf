/**
 * The base of every failure of a bridge itself, as opposed to one of a handler.
 *
 * @example
 * ```ts
 * import { BridgeError } from "@talaria/kit/remote";
 * import { assertEquals } from "@std/assert";
 *
 * const isOfBridge = (error: unknown) => error instanceof BridgeError;
 * assertEquals(isOfBridge(new BridgeError("Cannot execute shop.Pay")), true);
 * ```
 */
export class BridgeError extends Error {
  /** The name of the class. */
  override readonly name: string = "BridgeError";
}

/**
 * Nobody on the other side handles the command. It has not run.
 *
 * @example
 * ```ts
 * import { NoResponderError } from "@talaria/kit/remote";
 * import { assertEquals } from "@std/assert";
 *
 * const mayRetry = (error: unknown) => error instanceof NoResponderError;
 * assertEquals(mayRetry(new NoResponderError("Cannot execute shop.Pay")), true);
 * ```
 */
export class NoResponderError extends BridgeError {
  /** The name of the class. */
  override readonly name: string = "NoResponderError";
}

/**
 * One of the two sides is at its `maxInFlight`, and the command has not run.
 * Or plain events are past `maxPendingEvents`.
 *
 * @example
 * ```ts
 * import { BridgeOverloadError } from "@talaria/kit/remote";
 * import { assertEquals } from "@std/assert";
 *
 * const mayRetry = (error: unknown) => error instanceof BridgeOverloadError;
 * assertEquals(mayRetry(new BridgeOverloadError("Cannot execute shop.Pay")), true);
 * ```
 */
export class BridgeOverloadError extends BridgeError {
  /** The name of the class. */
  override readonly name: string = "BridgeOverloadError";
}

/**
 * No answer came within the `timeout`. The command may have run.
 *
 * @example
 * ```ts
 * import { BridgeTimeoutError } from "@talaria/kit/remote";
 * import { assertEquals } from "@std/assert";
 *
 * const isLate = (error: unknown) => error instanceof BridgeTimeoutError;
 * assertEquals(isLate(new BridgeTimeoutError("Cannot execute shop.Pay")), true);
 * ```
 */
export class BridgeTimeoutError extends BridgeError {
  /** The name of the class. */
  override readonly name: string = "BridgeTimeoutError";
}

/**
 * The bridge, its other side or its connection is closed.
 *
 * @example
 * ```ts
 * import { BridgeClosedError } from "@talaria/kit/remote";
 * import { assertEquals } from "@std/assert";
 *
 * const isClosed = (error: unknown) => error instanceof BridgeClosedError;
 * assertEquals(isClosed(new BridgeClosedError("Cannot execute shop.Pay")), true);
 * ```
 */
export class BridgeClosedError extends BridgeError {
  /** The name of the class. */
  override readonly name: string = "BridgeClosedError";
}

/**
 * The worker or process on the other side died, or was cut off. The command
 * may have run.
 *
 * @example
 * ```ts
 * import { PeerLostError } from "@talaria/kit/remote";
 * import { assertEquals } from "@std/assert";
 *
 * const needsRestart = (error: unknown) => error instanceof PeerLostError;
 * assertEquals(needsRestart(new PeerLostError("Cannot execute shop.Pay")), true);
 * ```
 */
export class PeerLostError extends BridgeError {
  /** The name of the class. */
  override readonly name: string = "PeerLostError";
}

/** What is wrong with a message. */
export type InvalidMessageReason =
  | "malformed"
  | "version"
  | "oversized"
  | "unknown"
  | "content";

/**
 * A message or a result cannot be sent, or cannot be read.
 *
 * @example
 * ```ts
 * import { InvalidMessageError } from "@talaria/kit/remote";
 * import { assertEquals } from "@std/assert";
 *
 * const error = new InvalidMessageError("oversized", "Cannot send shop.Pay");
 * assertEquals(error.reason, "oversized");
 * ```
 */
export class InvalidMessageError extends BridgeError {
  /** The name of the class. */
  override readonly name: string = "InvalidMessageError";
  /** What is wrong. */
  readonly reason: InvalidMessageReason;

  /** Makes the error. */
  constructor(
    reason: InvalidMessageReason,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.reason = reason;
  }
}

/**
 * What a handler on the other side threw, with its name, message, code and cause.
 *
 * @example
 * ```ts
 * import { RemoteError } from "@talaria/kit/remote";
 * import { assertEquals } from "@std/assert";
 *
 * const error = new RemoteError("RangeError", "No such order");
 * assertEquals(String(error), "RangeError: No such order");
 * ```
 */
export class RemoteError extends Error {
  /** The name of the original error. */
  override readonly name: string;
  /** The `code` of the original error, where it had one. */
  declare readonly code?: string | number;

  /** Makes the error. */
  constructor(name: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = name;
  }
}
