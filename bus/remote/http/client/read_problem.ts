import {
  ShapeError,
  type ShapeIssue,
} from "../../../../resources/shapes/shape_error.ts";
import type { ErrorClasses } from "../../error_classes.ts";
import {
  BridgeOverloadError,
  InvalidMessageError,
  NoResponderError,
  RemoteError,
} from "../../errors.ts";
import { ERROR_TYPE, type Problem, PROBLEM_MEMBER } from "../protocol.ts";
import { HttpStatusError } from "./http_status_error.ts";

/** The error for an answer that is no result. */
export function errorOf(
  name: string,
  status: number,
  problem: Problem | undefined,
  errors: ErrorClasses,
): Error {
  const { type, title, detail = "", reason, issues }: Problem = Object(problem);
  if (String(type).startsWith(ERROR_TYPE)) {
    const error = errors.build(title, detail, fieldsOf(problem!)) ??
      new RemoteError(title, detail);
    Reflect.set(error, "name", problem!["name"] ?? title);
    return error;
  }
  switch (reason) {
    case "unknown":
      return new NoResponderError(
        `Cannot execute ${name}: the server does not list it`,
      );
    case "overload":
      return new BridgeOverloadError(detail);
    case "oversized":
    case "malformed":
      return new InvalidMessageError(reason, detail);
    case "content":
      return new InvalidMessageError(reason, detail, {
        cause: new ShapeError(`create ${name}`, issues as ShapeIssue[]),
      });
  }
  if (problem && status === 500) {
    return new RemoteError(
      "Error",
      `Cannot execute ${name}: it failed on the other side`,
    );
  }
  return new HttpStatusError(
    status,
    `Cannot execute ${name}: the answer, of the status ${status}, is not the command's`,
    problem && { cause: problem },
  );
}

function fieldsOf(problem: Problem): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(problem).flatMap(([key, value]) =>
      !PROBLEM_MEMBER.test(key)
        ? [[key, value]]
        : key[0] === "_"
        ? [[key.slice(1), value]]
        : []
    ),
  );
}
