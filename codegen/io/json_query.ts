import {
  jsonpath,
  JSONPathEnvironment,
  JSONPathError,
  JSONPathNode,
  JSONPathQuery,
  type JSONValue,
} from "json-p3";
import { InputError, type Place } from "../diagnostics.ts";
import { MAX_NESTING } from "../limits.ts";
import type { JsonNode } from "./json_source.ts";

/** Gives the nodes that a query matches, in the order that RFC 9535 sets. */
export type JsonQuery = (root: JsonNode) => JsonNode[];

/** The names and indexes that lead from the root to a node. */
export type JsonLocation = readonly (string | number)[];

/** A node, and the way to it. */
export interface LocatedNode {
  readonly node: JsonNode;
  readonly location: JsonLocation;
}

/** A segment that selects by one name or one index. */
export interface QueryStep {
  readonly key: string | number;
  /** Where the name or index stands in the query. */
  readonly offset: number;
}

/** A query in its parts. */
export interface ParsedQuery {
  /** One for each segment; `undefined` for those that can match several nodes. */
  readonly steps: readonly (QueryStep | undefined)[];
  /** The matches of the first `count` segments, by default of all. */
  select(root: JsonNode, count?: number): LocatedNode[];
}

/** Holds an object's members in the file's order. Of a repeated key, the last counts. */
const MEMBERS = Symbol("members");

type JsonObject = Record<string, JSONValue> & {
  [MEMBERS]?: Map<string, JsonNode>;
};

class SourceOrderEnvironment extends JSONPathEnvironment {
  // JavaScript would put keys such as "10" first.
  override entries(object: JsonObject): [string, JSONValue][] {
    return Array.from(object[MEMBERS]!.keys(), (key) => [key, object[key]]);
  }
}

/**
 * Compiles a JSONPath query. A bad one throws an `InputError` at `namedAt`,
 * the place that holds the query.
 */
export function compileQuery(query: string, namedAt: Place): JsonQuery {
  const parsed = parseQuery(query, namedAt);
  return (root) => parsed.select(root).map(({ node }) => node);
}

/** The same, for callers that need the segments or the locations. */
export function parseQuery(query: string, namedAt: Place): ParsedQuery {
  const environment = new SourceOrderEnvironment({
    maxRecursionDepth: MAX_NESTING + 2,
  });
  const { segments } = guarded(namedAt, () => environment.compile(query));
  return {
    steps: segments.map(stepOf),
    select(root, count) {
      const data = toData(root);
      const part = new JSONPathQuery(environment, segments.slice(0, count));
      // The eager form passes all matches as arguments, which fails for a long array.
      return guarded(namedAt, () => [...part.lazyQuery(data)]).map((
        { location },
      ) => ({ node: nodeAt(root, data, location), location }));
    },
  };
}

/** A location as a normalized path, such as `$['ports'][0]`. */
export function normalizedPath(location: JsonLocation): string {
  return new JSONPathNode(null, [...location], null).getPath({
    form: "canonical",
  });
}

/** The error for a query that cannot be used. */
export function badQuery(namedAt: Place, cause: string): InputError {
  return InputError.at(namedAt, {
    code: "query-syntax",
    message: `Cannot use the query: ${cause}`,
    hint: "Write JSONPath (RFC 9535), such as $.http.port or $['a-b'][0].",
  });
}

function guarded<T>(namedAt: Place, step: () => T): T {
  try {
    return step();
  } catch (error) {
    // The parser recurses, so a query can exhaust its stack.
    throw error instanceof JSONPathError || error instanceof RangeError
      ? badQuery(namedAt, error.message)
      : error;
  }
}

function stepOf(segment: jsonpath.JSONPathSegment): QueryStep | undefined {
  if (!new JSONPathQuery(segment.environment, [segment]).singularQuery()) {
    return undefined;
  }
  const [selector] = segment.selectors;
  return {
    key: selector instanceof jsonpath.selectors.NameSelector
      ? selector.name
      : (selector as jsonpath.selectors.IndexSelector).index,
    offset: selector.token.index,
  };
}

function toData(node: JsonNode): JSONValue {
  if (node.type === "array") return node.children!.map(toData);
  if (node.type !== "object") return node.value;
  const members = new Map<string, JsonNode>();
  // With no prototype, `__proto__` is a key like any other.
  const object: JsonObject = Object.setPrototypeOf(
    { [MEMBERS]: members },
    null,
  );
  for (const { children } of node.children!) {
    const [{ value: key }, value] = children!;
    members.set(key, value);
    object[key] = toData(value);
  }
  return object;
}

function nodeAt(
  node: JsonNode,
  data: JSONValue,
  location: JsonLocation,
): JsonNode {
  for (const step of location) {
    node = typeof step === "number"
      ? node.children![step]
      : (data as JsonObject)[MEMBERS]!.get(step)!;
    data = (data as JsonObject)[step];
  }
  return node;
}
