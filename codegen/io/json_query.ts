import { JSONPathEnvironment, JSONPathError, type JSONValue } from "json-p3";
import { InputError, type Place } from "../diagnostics.ts";
import { MAX_NESTING } from "../limits.ts";
import { type JsonNode, membersOf } from "./json_source.ts";

/** Gives the nodes that a query matches, in the order that RFC 9535 sets. */
export type JsonQuery = (root: JsonNode) => JsonNode[];

type JsonObject = Record<string, JSONValue>;

/** Each object's members in the file's order. Of a repeated key, the last counts. */
const MEMBERS = new WeakMap<object, Map<string, JsonNode>>();

class SourceOrderEnvironment extends JSONPathEnvironment {
  // JavaScript would put keys such as "10" first.
  override entries(object: JsonObject): [string, JSONValue][] {
    return Array.from(MEMBERS.get(object)!.keys(), (key) => [key, object[key]]);
  }
}

/**
 * Compiles a JSONPath query. A bad one throws an `InputError` at `namedAt`,
 * the place that holds the query.
 */
export function compileQuery(query: string, namedAt: Place): JsonQuery {
  function guarded<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      // The parser recurses, so a query can exhaust its stack.
      if (!(error instanceof JSONPathError || error instanceof RangeError)) {
        throw error;
      }
      throw InputError.at(namedAt, {
        code: "query-syntax",
        message: `Cannot use the query: ${error.message}`,
        hint: "Write JSONPath (RFC 9535), such as $.http.port or $['a-b'][0].",
      });
    }
  }

  const compiled = guarded(() =>
    new SourceOrderEnvironment({ maxRecursionDepth: MAX_NESTING + 2 })
      .compile(query)
  );
  return (root) => {
    const data = toData(root);
    return guarded(() => compiled.query(data)).nodes.map(({ location }) =>
      nodeAt(root, data, location)
    );
  };
}

function toData(node: JsonNode): JSONValue {
  if (node.type === "array") return node.children!.map(toData);
  if (node.type !== "object") return node.value;
  const members = new Map<string, JsonNode>(
    membersOf(node).map(({ key, value }) => [key.value, value]),
  );
  const object = Object.fromEntries(
    Array.from(members, ([key, value]) => [key, toData(value)]),
  );
  MEMBERS.set(object, members);
  return object;
}

function nodeAt(
  node: JsonNode,
  data: JSONValue,
  location: readonly (string | number)[],
): JsonNode {
  for (const step of location) {
    node = typeof step === "number"
      ? node.children![step]
      : MEMBERS.get(data as JsonObject)!.get(step)!;
    data = (data as JsonObject)[step];
  }
  return node;
}
