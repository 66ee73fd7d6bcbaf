import { ERROR_TYPE, PROBLEM_TYPE } from "../protocol.ts";

export type Schema = Record<string, unknown>;

const TEXT = { type: "string" };

const PROBLEM = {
  description: "A failure, as RFC 9457 has it.",
  type: "object",
  properties: {
    title: TEXT,
    status: { type: "integer" },
    detail: TEXT,
    reason: {
      description: "Why the command has not run.",
      enum: [
        "malformed",
        "content",
        "unknown",
        "method",
        "oversized",
        "mediaType",
        "overload",
      ],
    },
    issues: {
      description: "What does not fit, where the reason is `content`.",
      type: "array",
      items: {
        type: "object",
        properties: {
          path: { type: "array", items: { type: ["string", "integer"] } },
          code: TEXT,
          params: { type: "object", additionalProperties: true },
          message: TEXT,
        },
        required: ["path", "code", "params", "message"],
      },
    },
  },
  required: ["title", "status"],
};

const REFUSALS: [number, string][] = [
  [400, "The body is not JSON, or does not fit the command."],
  [413, "The body is too large."],
  [415, "The Content-Type is not application/json."],
  [500, "The command failed."],
  [503, "The server is busy. The command has not run."],
];

/** The responses of every operation that are failures, by status. */
export function failuresOf(
  statuses: ReadonlyMap<string, number>,
  components: Record<string, Schema>,
): Map<number, Schema> {
  const problem = define("Problem", PROBLEM, components);
  const cases = [
    ...REFUSALS.map(([status, text]) => ({ status, text, schema: problem })),
    ...[...statuses].map(([name, status]) => ({
      status,
      text: `The error ${name}.`,
      schema: define(name, errorSchema(name, status), components),
    })),
  ];
  return new Map(cases.map(({ status }) => {
    const alike = cases.filter((each) => each.status === status);
    const schemas = alike.map(({ schema }) => schema);
    const schema = schemas.length > 1 ? { anyOf: schemas } : schemas[0];
    return [status, {
      description: alike.map(({ text }) => text).join(" Or: "),
      content: { [PROBLEM_TYPE]: { schema } },
    }];
  }));
}

/** Adds a schema under a name that is free, and gives a reference to it. */
function define(
  wanted: string,
  schema: Schema,
  components: Record<string, Schema>,
): Schema {
  const base = wanted.replace(/[^\w.-]+/g, "_");
  let name = base;
  for (let count = 2; name in components; count++) name = base + count;
  components[name] = schema;
  return { $ref: `#/components/schemas/${name}` };
}

function errorSchema(name: string, status: number): Schema {
  return {
    description: "An error, with its fields as further members.",
    type: "object",
    properties: {
      type: { const: ERROR_TYPE + encodeURIComponent(name) },
      title: { const: name },
      status: { const: status },
      detail: TEXT,
    },
    required: ["type", "title", "status", "detail"],
    additionalProperties: true,
  };
}
