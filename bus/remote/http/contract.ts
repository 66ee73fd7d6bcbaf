// The lists that a server, its clients and its OpenAPI document share.

import { encodeValue } from "../../../resources/shapes/encode.ts";
import { supplyModes } from "../../../resources/shapes/supplied_modes.ts";
import { hasMethod } from "../../checks.ts";
import { type MessageClass, nameOf } from "../../class_identity.ts";
import type { AsyncCommand, StreamCommand } from "../../commands/command.ts";
import { type Entry, readEntries } from "../entries.ts";
import type {
  CommandWithResult,
  MessageFactory,
  ValueFactory,
} from "../listing.ts";

/** @ignore Both are documented in the main module. */
type RemoteCommand = AsyncCommand<unknown> | StreamCommand<unknown>;

/** The generated factory of a command, alone or as `withResult` gives it. */
export type HttpCommand = MessageFactory<RemoteCommand> | CommandWithResult;

/** An error class whose `static readonly status`, from 400 to 599, is that of its answers. */
export type HttpErrorClass = (abstract new (...args: never[]) => Error) & {
  readonly status: number;
};

/** A generated factory, as HTTP uses it. */
export interface Codec {
  create(data: unknown, options?: { strict: boolean }): unknown;
  encode(value: unknown): unknown;
  jsonSchema(options: { components: object }): Record<string, unknown>;
}

/** A command that crosses. */
export interface Operation {
  readonly name: string;
  /** The last segment of its address. */
  readonly segment: string;
  readonly type: MessageClass;
  readonly isStream: boolean;
  readonly command: Codec;
  readonly result: Codec | undefined;
}

export function readOperations(list: readonly HttpCommand[]): Operation[] {
  supplyModes({ encode: encodeValue });
  return readEntries(list ?? null).map((entry: Entry) => {
    const { name, type, style, factory, resultFactory } = entry;
    if (style === "event") {
      throw new TypeError(
        `Cannot bridge ${name} over HTTP: it is an event, so use a WebSocket or a StreamCommand`,
      );
    }
    return {
      name,
      segment: encodeURIComponent(name),
      type,
      isStream: style === "stream",
      command: codecOf(factory, name),
      result: resultFactory && codecOf(resultFactory, name),
    };
  });
}

/** The status of each listed error class, by its name. */
export function readStatuses(
  errors: readonly HttpErrorClass[] = [],
): Map<string, number> {
  return new Map(errors.map((type) => {
    const { status } = type;
    if (Number.isInteger(status) && status >= 400 && status <= 599) {
      return [nameOf(type), status];
    }
    throw new TypeError(
      `Cannot bridge ${
        nameOf(type)
      } over HTTP: give it a static readonly status from 400 to 599`,
    );
  }));
}

function codecOf(factory: ValueFactory<unknown>, name: string): Codec {
  if (hasMethod(factory, "encode")) return factory as unknown as Codec;
  throw new TypeError(
    `Cannot bridge ${name} over HTTP: a factory has no encode, so run \`deno task gen\``,
  );
}
