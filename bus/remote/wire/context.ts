// The named text values that a sender attaches to a message.

import { describe, isThenable } from "../../checks.ts";
import type { MessageContext } from "../bridge.ts";
import { InvalidMessageError } from "../errors.ts";
import { malformed } from "./frames.ts";

/** Of all names and values together. */
const MAX_LENGTH = 4096;

const NONE: MessageContext = /* @__PURE__ */ Object.freeze({});

/** The `context` member of a frame, or nothing where there is no value. */
export function writeContext(values: unknown, name: string): string {
  if (values === undefined) return "";
  const fault = faultOf(values);
  if (fault !== undefined) {
    throw new InvalidMessageError(fault[0], `Cannot send ${name}: ${fault[1]}`);
  }
  const json = JSON.stringify(values);
  return json === "{}" ? "" : `,"context":${json}`;
}

export function readContext(values: unknown): MessageContext {
  if (values === undefined) return NONE;
  const fault = faultOf(values);
  if (fault !== undefined) throw malformed(fault[1]);
  return Object.freeze(values as MessageContext);
}

function faultOf(
  values: unknown,
): ["content" | "oversized", string] | undefined {
  if (
    typeof values !== "object" || values === null || isThenable(values) ||
    Symbol.iterator in values
  ) {
    return [
      "content",
      `its context must be a record of text, got ${describe(values)}`,
    ];
  }
  let length = 0;
  for (const [key, value] of Object.entries(values)) {
    if (value === undefined) continue;
    if (typeof value !== "string") {
      return [
        "content",
        `its context value ${JSON.stringify(key.slice(0, 40))} is ${
          describe(value)
        }, and must be text`,
      ];
    }
    length += key.length + value.length;
  }
  return length > MAX_LENGTH
    ? ["oversized", `its context has over ${MAX_LENGTH} characters`]
    : undefined;
}
