import {
  ERROR_TYPE,
  type Problem,
  PROBLEM_MEMBER,
  PROBLEM_TYPE,
  type Reason,
  TAGGED,
} from "../protocol.ts";
import type { ServerSettings } from "./options.ts";
import { type Json, JsonWriter } from "./json_writer.ts";

const REFUSALS: Record<Reason, [number, string, Record<string, string>?]> = {
  malformed: [400, "Bad Request"],
  content: [400, "Bad Request"],
  unknown: [404, "Not Found"],
  method: [405, "Method Not Allowed", { allow: "POST" }],
  oversized: [413, "Content Too Large"],
  mediaType: [415, "Unsupported Media Type", { accept: "application/json" }],
  overload: [503, "Service Unavailable", { "retry-after": "1" }],
};

/** A problem that is ready to be sent. */
export interface WrittenProblem extends Json {
  readonly status: number;
}

export const INTERNAL: WrittenProblem = {
  status: 500,
  isTagged: false,
  text: '{"title":"Internal Server Error","status":500}',
};

/** The answer to a request whose command has not run. */
export function refusal(
  reason: Reason,
  detail: string,
  issues?: object[],
): Response {
  const [status, title, headers] = REFUSALS[reason];
  const problem: Problem = { title, status, detail, reason, issues };
  return new Response(JSON.stringify(problem), {
    status,
    headers: { "content-type": PROBLEM_TYPE, ...headers },
  });
}

export function problemResponse(
  { status, text, isTagged }: WrittenProblem,
): Response {
  return new Response(text, {
    status,
    headers: { "content-type": PROBLEM_TYPE + (isTagged ? TAGGED : "") },
  });
}

/** The problem of an error of a listed class. It throws for a field that cannot cross. */
export function listedProblem(
  { errors, statuses }: ServerSettings,
  thrown: unknown,
  request: Request,
): WrittenProblem | undefined {
  const name = errors.nameOf(thrown);
  if (name === undefined) return undefined;
  const error = thrown as Error;
  const status = statuses.get(name)!;
  const fields = Object.entries(errors.fieldsOf(error)).map((
    [key, value],
  ) => [PROBLEM_MEMBER.test(key) ? `_${key}` : key, value]);
  const problem: Problem = {
    type: ERROR_TYPE + encodeURIComponent(name),
    title: name,
    status,
    detail: error.message,
    name: error.name,
    ...Object.fromEntries(fields),
  };
  return { status, ...new JsonWriter(name).write(problem, request) };
}
