import type { Attributes } from "@opentelemetry/api";

// `at name (file:line:column)` in V8, `name@file:line:column` elsewhere.
const FRAME =
  /^(?:\s+at (?:async )?(?:(.+?) \()?|(.*?)@)(.+?):(\d+):(\d+)\)?$/m;

/** Where the running function `callee` was called, if the engine tells. */
export function callerOf(callee: object): Attributes {
  const { captureStackTrace } = Error as {
    captureStackTrace?(target: object, above: object): void;
  };
  const trace = { stack: "" };
  captureStackTrace?.(trace, callee);
  const frame = FRAME.exec(trace.stack);
  if (frame === null) return {};
  const name = frame[1] || frame[2];
  return {
    ...(name ? { "code.function.name": name } : {}),
    "code.file.path": frame[3],
    "code.line.number": Number(frame[4]),
    "code.column.number": Number(frame[5]),
  };
}
