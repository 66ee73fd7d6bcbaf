import { ShapeError } from "../../../../resources/shapes/shape_error.ts";
import type { Operation } from "../contract.ts";
import { readBytes } from "../read_bytes.ts";
import type { Exchange } from "./exchange.ts";
import type { ServerSettings } from "./options.ts";
import { refusal } from "./problems.ts";

const utf8 = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true });

export function tooLarge({ name }: Operation, maxBytes: number): Response {
  return refusal(
    "oversized",
    `Cannot receive ${name}: it is over the limit of ${maxBytes} bytes`,
  );
}

/** Reads a body. One of a stated length, which is within the limit, is read in one go. */
export function readBody(
  { request, statedLength }: Exchange,
  maxBytes: number,
): Promise<string | Uint8Array | undefined> {
  return statedLength > 0 ? request.text() : readBytes(request.body, maxBytes);
}

/** What stands for a body that cannot be read. One that breaks off is no JSON. */
export function unreadBody(cause: unknown): string {
  if (!(cause instanceof TypeError)) return "";
  throw new TypeError(
    "Cannot read a request's body: if it has been read before, let that code read a clone()",
    { cause },
  );
}

/** Builds a command from a request's body, or gives the refusal. */
export function readCommand(
  { maxMessageBytes, describeIssue }: ServerSettings,
  { operation, request, statedLength }: Exchange,
  body: string | Uint8Array | undefined,
): unknown {
  if (body === undefined || body.length > maxMessageBytes) {
    return tooLarge(operation, maxMessageBytes);
  }
  const data = parse(body, statedLength);
  if (data === undefined) {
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

function parse(body: string | Uint8Array, statedLength: number): unknown {
  try {
    if (typeof body !== "string") return JSON.parse(utf8.decode(body));
    // `text()` puts U+FFFD for bytes that are no UTF-8, which changes the length.
    const isAltered = body.includes("\uFFFD") &&
      new TextEncoder().encode(body).length !== statedLength;
    return isAltered ? undefined : JSON.parse(body);
  } catch {
    return undefined;
  }
}
