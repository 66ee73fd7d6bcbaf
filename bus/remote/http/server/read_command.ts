import { ShapeError } from "../../../../resources/shapes/shape_error.ts";
import type { Operation } from "../contract.ts";
import { TAGGED } from "../protocol.ts";
import { readBytes } from "../read_bytes.ts";
import type { Exchange } from "./exchange.ts";
import type { ServerSettings } from "./options.ts";
import { refusal } from "./problems.ts";

const utf8 = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true });

/** These stand for the data of a body that has none. */
const MALFORMED = {};
const OVERSIZED = {};

const BOM_LENGTH = 3;

export function tooLarge({ name }: Operation, maxBytes: number): Response {
  return refusal(
    "oversized",
    `Cannot receive ${name}: it is over the limit of ${maxBytes} bytes`,
  );
}

/** Reads a body's JSON. One of a stated length, which is within the limit, is read in one go. */
export function readData(
  { request, headers, statedLength }: Exchange,
  maxBytes: number,
): Promise<unknown> {
  if (!(statedLength > 0)) {
    return readBytes(request.body, maxBytes)
      .then((bytes) => bytes ? parseBytes(bytes) : OVERSIZED);
  }
  // `json()` is much the fastest in Deno, but hides bytes that are no UTF-8.
  // Our own client, which alone asks for tags, cannot send such.
  if (headers.get("accept")?.endsWith(TAGGED)) return request.json();
  return request.text().then((text) =>
    text.length > maxBytes ? OVERSIZED : parseText(text, statedLength)
  );
}

/** What stands for a body that cannot be read. One that breaks off is no JSON. */
export function unreadData(cause: unknown): unknown {
  if (!(cause instanceof TypeError)) return MALFORMED;
  throw new TypeError(
    "Cannot read a request's body: if it has been read before, let that code read a clone()",
    { cause },
  );
}

/** Builds a command from a request's data, or gives the refusal. */
export function readCommand(
  { maxMessageBytes, describeIssue }: ServerSettings,
  { operation, request }: Exchange,
  data: unknown,
): unknown {
  if (data === OVERSIZED) return tooLarge(operation, maxMessageBytes);
  if (data === MALFORMED) {
    return refusal(
      "malformed",
      `Cannot receive ${operation.name}: the body is not JSON in UTF-8`,
    );
  }
  try {
    return operation.command.create(data);
  } catch (error) {
    if (!(error instanceof ShapeError)) throw error;
    const issues = error.issues.map((issue) => ({
      ...issue,
      message: describeIssue?.(issue, request) ?? issue.message,
      cause: undefined,
    }));
    return refusal("content", error.message, issues);
  }
}

function parseBytes(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(utf8.decode(bytes));
  } catch {
    return MALFORMED;
  }
}

function parseText(text: string, statedLength: number): unknown {
  if (text.includes("\uFFFD")) {
    // `text()` puts that for bytes that are no UTF-8, which changes the length.
    const lost = statedLength - new TextEncoder().encode(text).length;
    if (lost !== 0 && lost !== BOM_LENGTH) return MALFORMED;
  }
  return JSON.parse(text);
}
