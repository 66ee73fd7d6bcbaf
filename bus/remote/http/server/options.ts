import type { CodedIssue } from "../../../../resources/shapes/shape_error.ts";
import type { Bus } from "../../../bus_interface.ts";
import { checkFunction, describe } from "../../../checks.ts";
import { CORES } from "../../../services/cores.ts";
import { ErrorClasses } from "../../error_classes.ts";
import { readLimit } from "../../settings.ts";
import {
  type HttpCommand,
  type HttpErrorClass,
  type Operation,
  readOperations,
  readStatuses,
} from "../contract.ts";
import { JsonWriter } from "./json_writer.ts";

/** @ignore Documented in the main module. */
export type Scope = AsyncDisposable & { readonly bus: Bus };

/** @ignore Documented in the main module. */
type Issue = CodedIssue;

/** The options of {@linkcode httpHandler}. */
export interface HttpHandlerOptions {
  /** The commands that clients may run. */
  readonly receive: readonly HttpCommand[];
  /** The errors that clients may see. Any other is a bare 500. */
  readonly errors?: readonly HttpErrorClass[] | undefined;
  /**
   * Opens the scope of a request before its body is read, or refuses it with a
   * `Response` or a listed error. The scope is disposed before the last answer.
   */
  readonly createScope?:
    | ((request: Request) => Scope | Response | Promise<Scope | Response>)
    | undefined;
  /** Gives the `message` of each issue of a 400, say in the request's language. */
  readonly describeIssue?:
    | ((issue: Issue, request: Request) => string)
    | undefined;
  /**
   * Takes the cause of each 500. The default is the bus's `onError`, or else
   * `console.error`.
   */
  readonly onError?: ((error: unknown, request: Request) => void) | undefined;
  /** How many requests may be under way, streams included. The default is 10,000. */
  readonly maxInFlight?: number | undefined;
  /** The size of the largest body of a request. The default is 1,048,576. */
  readonly maxMessageBytes?: number | undefined;
}

/** A command that is served. */
export interface Served extends Operation {
  readonly resultWriter: JsonWriter;
}

/** Those options, checked and with their defaults. */
export interface ServerSettings
  extends Pick<HttpHandlerOptions, "createScope" | "describeIssue"> {
  readonly bus: Bus;
  readonly operations: ReadonlyMap<string, Served>;
  readonly errors: ErrorClasses;
  readonly statuses: ReadonlyMap<string, number>;
  readonly maxInFlight: number;
  readonly maxMessageBytes: number;
  /** Calls `onError`, and never throws. */
  report(error: unknown, request: Request): void;
}

export function readServerSettings(
  bus: Bus,
  options: HttpHandlerOptions,
): ServerSettings {
  if (typeof bus?.executeAsync !== "function") {
    throw new TypeError(
      `Cannot serve ${describe(bus)}: expected a MessageBus`,
    );
  }
  const operations = readOperations(options?.receive);
  const { createScope, describeIssue } = options;
  const hooks = { createScope, describeIssue, onError: options.onError };
  for (const [name, hook] of Object.entries(hooks)) {
    if (hook !== undefined) checkFunction(hook, `use ${name}`);
  }
  const onError = options.onError ?? CORES.get(bus)?.events.onError ??
    ((error: unknown) => console.error(error));
  return {
    bus,
    operations: new Map(
      operations.map((
        each,
      ) => [each.name, {
        ...each,
        resultWriter: new JsonWriter(`the result of ${each.name}`),
      }]),
    ),
    errors: new ErrorClasses(options.errors),
    statuses: readStatuses(options.errors),
    createScope,
    describeIssue,
    maxInFlight: readLimit(
      "maxInFlight",
      options.maxInFlight ?? 10_000,
      1,
      2 ** 20,
    ),
    maxMessageBytes: readLimit(
      "maxMessageBytes",
      options.maxMessageBytes ?? 2 ** 20,
      1024,
      2 ** 28,
    ),
    report(error, request) {
      try {
        onError(error, request);
      } catch (thrown) {
        console.error(thrown);
      }
    },
  };
}
