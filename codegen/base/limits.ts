import type { Problem } from "./diagnostics.ts";

const MIB = 1024 * 1024;

/** The largest input file that is read, in bytes. */
export const MAX_FILE_SIZE = 64 * MIB;

/** The deepest nesting of JSON values, XML elements, folders and dotted names. */
export const MAX_NESTING = 200;

/** Describes a size for a message, such as `64 MiB`. */
export function describeSize(bytes: number): string {
  return bytes < MIB
    ? `${bytes} bytes`
    : `${Math.ceil(bytes / MIB * 10) / 10} MiB`;
}

/** The refusal of a document that nests deeper than that. */
export function nestedTooDeep(format: "JSON" | "XML"): Problem {
  return {
    code: "nesting-too-deep",
    message:
      `Cannot parse ${format}: it nests deeper than the limit of ${MAX_NESTING} levels`,
    hint: `Flatten the ${format === "XML" ? "elements" : "data"}.`,
  };
}
