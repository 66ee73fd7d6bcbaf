// What a server and a client agree on. See docs/http.md.

export const JSON_TYPE = "application/json";
export const PROBLEM_TYPE = "application/problem+json";
export const EVENT_STREAM_TYPE = "text/event-stream";

/**
 * A parameter of a media type. It asks for, or announces, the tags of the wire
 * format in what has no factory, so that a `Date` arrives as one.
 */
export const TAGGED = "; values=tagged";

/** The line that announces them in a server-sent event. */
export const TAGGED_LINE = "values: tagged";

/** With its name after it, the `type` of the problem of a listed error. */
export const ERROR_TYPE = "urn:problem-type:";

/** An error's field that would be taken for a member of its problem gets a `_` more. */
export const PROBLEM_MEMBER = /^_*(?:type|title|status|detail|instance)$/;

/** Why a server has not run a command. */
export type Reason =
  | "unknown"
  | "method"
  | "mediaType"
  | "oversized"
  | "overload"
  | "malformed"
  | "content";

/** A failure, as RFC 9457 has it. */
export interface Problem {
  readonly type?: string;
  readonly title: string;
  readonly status: number;
  readonly detail?: string;
  readonly [extension: string]: unknown;
}
