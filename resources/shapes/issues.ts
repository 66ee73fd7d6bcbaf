// The words of issues.

import type { Shape } from "./shape.ts";
import {
  type CodedIssue,
  type IssueCode,
  type IssueParams,
  quote,
  ShapeError,
} from "./shape_error.ts";
import { builtInName, MAX_DEPTH } from "./values.ts";

const SHOWN_ALTERNATIVES = 24;

/** An issue of a value itself, which a walk gives its path. */
export function issueOf(
  code: IssueCode,
  expected: string,
  received: string,
  params: IssueParams = {},
): CodedIssue {
  const message = `must be ${expected}, got ${received}`;
  return { path: [], message, expected, received, code, params };
}

/** The issue of a value that is none of some literals. */
export function notAmong(
  literals: readonly unknown[],
  received: string,
  code: IssueCode = "literal",
): CodedIssue {
  const values = [...new Set(literals)].filter((each) => each !== undefined);
  return issueOf(
    code,
    anyOf((values.length > 0 ? values : literals).map(show)),
    received,
    { values } as IssueParams,
  );
}

/** The issue of input past the depth limit. */
export function tooDeep(): CodedIssue {
  const expected = `at most ${MAX_DEPTH} levels deep`;
  return issueOf("depth", expected, "deeper nesting", { depth: MAX_DEPTH });
}

/** The issues that an exception from a class's own code stands for. */
export function issuesOfThrow(
  { name }: Shape,
  value: unknown,
  cause: unknown,
): readonly CodedIssue[] {
  if (cause instanceof ShapeError && cause.issues.length > 0) {
    return cause.issues;
  }
  const expected = `a valid ${name}`;
  return [{
    ...issueOf("invalid", expected, describeValue(value), { type: `${name}` }),
    message: `must be ${expected}: ${reasonOf(cause)}`,
    cause,
  }];
}

/** What an exception says. */
export function reasonOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : show(cause);
}

/** Alternatives as one phrase. */
export function anyOf(alternatives: readonly string[]): string {
  const texts = [...new Set(alternatives)];
  const more = texts.splice(SHOWN_ALTERNATIVES).length;
  const last = more > 0 ? `one of ${more} more` : texts.pop() ?? "absent";
  return texts.length === 0 ? last : `${texts.join(", ")} or ${last}`;
}

export function withArticle(noun: string): string {
  return `${/^[AEIOo]/.test(noun) ? "an" : "a"} ${noun}`;
}

/** The kind of a value, which gives none of its content away. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "an array";
  if (typeof value !== "object") return `a ${typeof value}`;
  return withArticle(builtInName(value) ?? "object");
}

/** A primitive as it is written, or else the kind of the value. */
export function show(value: unknown): string {
  if (typeof value === "string") return quote(value);
  return /^(?:number|boolean|bigint)$/.test(typeof value)
    ? String(value)
    : describeValue(value);
}
