// What a handler throws, and a bridge's own refusals, as they cross.

import { describe } from "../../checks.ts";
import {
  BridgeClosedError,
  type BridgeError,
  BridgeOverloadError,
  InvalidMessageError,
  type InvalidMessageReason,
  NoResponderError,
  PeerLostError,
  RemoteError,
} from "../errors.ts";
import { decode } from "./decode.ts";
import { Encoder } from "./encode.ts";

const MAX_CAUSES = 8;
const MAX_TEXT_LENGTH = 16_384;

export type RefusalReason =
  | InvalidMessageReason
  | "unhandled"
  | "overload"
  | "closed"
  | "lost";

export function messageOf(error: unknown): string {
  return error instanceof Error ? String(error.message) : describe(error);
}

/** The JSON of a thrown value. It never throws. */
export function writeThrown(
  thrown: unknown,
  includeStack: boolean,
  depth = 0,
): string {
  try {
    if (!(thrown instanceof Error)) {
      return `{"value":${
        new Encoder("a value", MAX_TEXT_LENGTH).encode(thrown)
      }}`;
    }
    const { name, message, stack, cause } = thrown;
    return `{"name":${quote(name)},"message":${quote(message)}${
      includeStack && stack ? `,"stack":${quote(stack)}` : ""
    }${
      cause !== undefined && depth < MAX_CAUSES
        ? `,"cause":${writeThrown(cause, includeStack, depth + 1)}`
        : ""
    }}`;
  } catch {
    return `{"name":"Error","message":"Cannot send what was thrown: it is ${
      describe(thrown)
    } that cannot cross"}`;
  }
}

export function readThrown(data: unknown, depth = 0): unknown {
  const { name, message, stack, cause, value } = Object(data);
  if (typeof name !== "string" || typeof message !== "string") {
    if (value !== undefined) return decode(value);
    throw new TypeError("its error has no name and message");
  }
  const error = new RemoteError(
    name,
    message,
    cause === undefined || depth >= MAX_CAUSES
      ? undefined
      : { cause: readThrown(cause, depth + 1) },
  );
  // The frames of the bridge's own read loop would only mislead.
  error.stack = typeof stack === "string" ? stack : `${name}: ${message}`;
  return error;
}

/** The error for the other side's refusal. */
export function readRefusal(reason: string, message: string): BridgeError {
  switch (reason) {
    case "unhandled":
    case "unknown":
      return new NoResponderError(message);
    case "overload":
      return new BridgeOverloadError(message);
    case "closed":
      return new BridgeClosedError(message);
    case "lost":
      return new PeerLostError(message);
    case "version":
    case "oversized":
    case "content":
      return new InvalidMessageError(reason, message);
    default:
      return new InvalidMessageError("malformed", message);
  }
}

function quote(text: unknown): string {
  return JSON.stringify(String(text).slice(0, MAX_TEXT_LENGTH));
}
