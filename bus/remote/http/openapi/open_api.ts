import { jsonSchemaOf } from "../../../../resources/shapes/json_schema.ts";
import { supplyModes } from "../../../../resources/shapes/supplied_modes.ts";
import {
  type Codec,
  type HttpCommand,
  type HttpErrorClass,
  type Operation,
  readOperations,
  readStatuses,
} from "../contract.ts";
import { EVENT_STREAM_TYPE, JSON_TYPE } from "../protocol.ts";
import { failuresOf, type Schema } from "./failures.ts";

/** A part of an OpenAPI document, as the specification has it. */
export type OpenApiObject = Record<string, unknown>;

/** The options of {@linkcode openApi}. */
export interface OpenApiOptions {
  /** The commands, as `httpHandler` has them. */
  readonly receive: readonly HttpCommand[];
  /** The errors, as `httpHandler` has them. */
  readonly errors?: readonly HttpErrorClass[] | undefined;
  /** The document's `info`. */
  readonly info: OpenApiObject & { title: string; version: string };
  /** Where the handler is, as in `[{ url: "/api" }]`. */
  readonly servers?: readonly (OpenApiObject & { url: string })[] | undefined;
  /** The ways to sign in, by name. Any one of them will do for every command. */
  readonly securitySchemes?: Record<string, OpenApiObject> | undefined;
}

/** An OpenAPI 3.1 document, as plain JSON data. */
export type OpenApiDocument = {
  /** The version of the specification. */
  openapi: string;
  /** As given. */
  info: OpenApiOptions["info"];
  /** As given. */
  servers?: OpenApiObject[];
  /** Names each of the `securitySchemes`. */
  security?: OpenApiObject[];
  /** One path for each command. */
  paths: Record<string, { post: OpenApiObject }>;
  /** What the paths share. */
  components: Record<"schemas" | "responses", Record<string, OpenApiObject>>;
};

/**
 * Describes what an `httpHandler` with the same lists serves, in OpenAPI 3.1.
 *
 * @example
 * ```ts
 * import { AsyncCommand } from "@talaria/kit";
 * import { openApi } from "@talaria/kit/http";
 * import { assertEquals } from "@std/assert";
 *
 * class Count extends AsyncCommand<number> {
 *   static readonly messageName = "shop.Count";
 * }
 * // `deno task gen` writes the real one, with the schema.
 * const CountFactory = { type: Count, create: () => new Count(), encode: () => ({}), jsonSchema: () => ({}) };
 *
 * const { paths } = openApi({ receive: [CountFactory], info: { title: "Shop", version: "1" } });
 * assertEquals(Object.keys(paths), ["/shop.Count"]);
 * ```
 */
export function openApi(options: OpenApiOptions): OpenApiDocument {
  const operations = readOperations(options?.receive);
  const { info, servers, securitySchemes } = options;
  if (typeof info?.title !== "string" || typeof info.version !== "string") {
    throw new TypeError(
      "Cannot describe the commands: info needs a title and a version, as text",
    );
  }
  supplyModes({ jsonSchema: jsonSchemaOf });
  const components: Record<string, Schema> = {};
  // The user's types come first, and so keep their names.
  const posts = operations.map((each) => describe(each, components));
  const failures = [...failuresOf(readStatuses(options.errors), components)];
  for (const { responses } of posts) {
    for (const [status] of failures) {
      responses[status] = { $ref: `#/components/responses/${status}` };
    }
  }
  // The copy shares nothing with the options, and has no `undefined`.
  return JSON.parse(JSON.stringify({
    openapi: "3.1.0",
    info,
    servers,
    security: securitySchemes &&
      Object.keys(securitySchemes).map((name) => ({ [name]: [] })),
    paths: Object.fromEntries(
      operations.map(({ segment }, at) => [`/${segment}`, { post: posts[at] }]),
    ),
    components: {
      schemas: components,
      responses: Object.fromEntries(failures),
      securitySchemes,
    },
  }));
}

function describe(
  { name, isStream, command, result }: Operation,
  components: Record<string, Schema>,
): Schema & { responses: Schema } {
  const request = command.jsonSchema({ components });
  const answer = result ? result.jsonSchema({ components }) : {};
  const definition = components[String(request["$ref"]).split("/").pop()!];
  const description = definition?.["description"] as string | undefined;
  return {
    operationId: name,
    summary: description?.split(/(?<=\.)\s|\n\n/)[0]?.replace(/\s+/g, " "),
    description,
    requestBody: {
      required: true,
      content: { [JSON_TYPE]: { schema: request } },
    },
    responses: isStream ? streamOf(answer) : resultOf(answer, result),
  };
}

function resultOf(schema: Schema, result: Codec | undefined): Schema {
  return {
    200: { description: "The result.", content: { [JSON_TYPE]: { schema } } },
    204: mayBeUndefined(result) ? { description: "No result." } : undefined,
  };
}

/** OpenAPI 3.1 has no way to describe the items of a stream. */
function streamOf(item: Schema): Schema {
  return {
    200: {
      description:
        "Server-sent events: one for each item, whose data is its JSON, and then `end`, or `error` with a problem.",
      content: {
        [EVENT_STREAM_TYPE]: { schema: { type: "string" }, "x-item": item },
      },
    },
  };
}

function mayBeUndefined(result: Codec | undefined): boolean {
  try {
    return result?.create(undefined) === undefined;
  } catch {
    return false;
  }
}
