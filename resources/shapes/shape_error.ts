/** One way in which a value does not fit its type. */
export interface ShapeIssue {
  /** The keys and indexes that lead to it, such as `["lines", 1, "end"]`. */
  readonly path: readonly (string | number)[];
  /** The problem without its path, such as `must be a number, got a string`. */
  readonly message: string;
  /** What the type asks for, such as `a number`. */
  readonly expected: string;
  /** What came, such as `a string`. */
  readonly received: string;
  /** What a constructor or a class's own `create` threw. */
  readonly cause?: unknown;
}

const SHOWN_ISSUES = 3;
const SHOWN_KEYS = 12;
const SHOWN_CHARACTERS = 40;

/**
 * Thrown by a factory for data that does not fit its type.
 *
 * @example
 * ```ts
 * import { ShapeError } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * const error = new ShapeError("create Line", [{
 *   path: ["end", "x"],
 *   message: "must be a number, got null",
 *   expected: "a number",
 *   received: "null",
 * }]);
 * assertEquals(
 *   error.message,
 *   "Cannot create Line: end.x must be a number, got null",
 * );
 * ```
 */
export class ShapeError extends Error {
  /** Always `"ShapeError"`. */
  override readonly name = "ShapeError";
  /** Every problem, up to the first 100. */
  readonly issues: readonly ShapeIssue[];

  /** Makes the error for an action that failed, such as `create Drawing`. */
  constructor(action: string, issues: readonly ShapeIssue[]) {
    const shown = issues.slice(0, SHOWN_ISSUES).map(({ path, message }) =>
      `${formatPath(path)} ${message}`
    );
    if (issues.length > SHOWN_ISSUES) {
      shown.push(`and ${issues.length - SHOWN_ISSUES} more`);
    }
    const cause = issues.find((issue) => "cause" in issue)?.cause;
    super(
      `Cannot ${action}: ${shown.join("; ")}`,
      cause === undefined ? undefined : { cause },
    );
    this.issues = issues;
  }
}

/** Text from the input, made short and safe for a log line. */
export function quote(text: string): string {
  return JSON.stringify(
    text.length > SHOWN_CHARACTERS
      ? `${text.slice(0, SHOWN_CHARACTERS)}...`
      : text,
  );
}

function formatPath(path: ShapeIssue["path"]): string {
  if (path.length === 0) return "the value";
  const shown = path.slice(0, SHOWN_KEYS).map((key, index) =>
    typeof key === "number"
      ? `[${key}]`
      : /^[A-Za-z_$][\w$]{0,79}$/.test(key)
      ? `${index === 0 ? "" : "."}${key}`
      : `[${quote(key)}]`
  );
  return shown.join("") + (path.length > SHOWN_KEYS ? "..." : "");
}
