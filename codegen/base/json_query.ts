import {
  jsonpath,
  JSONPathEnvironment,
  JSONPathError,
  JSONPathNode,
  JSONPathQuery,
  type JSONValue,
} from "json-p3";
import { InputError, type Place } from "./diagnostics.ts";
import type { JsonNode } from "./json_source.ts";
import { MAX_NESTING } from "./limits.ts";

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

/** Leads from an object in the data back to its node. */
const NODE = Symbol("node");

// Up to this many members, a search is cheaper than a map.
const FEW_MEMBERS = 16;

type JsonObject = Record<string, JSONValue> & { [NODE]: JsonNode };

class SourceOrderEnvironment extends JSONPathEnvironment {
  override entries(object: JsonObject): [string, JSONValue][] {
    const entries = Object.entries(object);
    // JavaScript puts keys such as "10" first, and the others in the file's order.
    return /^\d/.test(entries[0]?.[0] ?? "")
      ? Array.from(
        valuesByName(object[NODE]).keys(),
        (key) => [key, object[key]],
      )
      : entries;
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
      const [data, nodeAt] = [toData(root), nodeFinder(root)];
      const part = new JSONPathQuery(environment, segments.slice(0, count));
      // The eager form passes all matches as arguments, which fails for a long array.
      return guarded(namedAt, () => [...part.lazyQuery(data)]).map((
        { location },
      ) => ({ node: nodeAt(location), location }));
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

/** An object's values by name; none for any other node. Of a repeated key, the last counts. */
export function valuesByName(node?: JsonNode): Map<string, JsonNode> {
  const properties = node?.type === "object" ? node.children! : [];
  return new Map(
    properties.map(({ children }) => [children![0].value, children![1]]),
  );
}

function toData(node: JsonNode): JSONValue {
  if (node.type === "array") return node.children!.map(toData);
  if (node.type !== "object") return node.value;
  const object: JsonObject = { [NODE]: node };
  for (const { children } of node.children!) {
    const key = children![0].value;
    // Assigning `__proto__` would set the prototype, unless it is an own key first.
    if (key === "__proto__") {
      Object.defineProperty(object, key, { enumerable: true, writable: true });
    }
    object[key] = toData(children![1]);
  }
  return object;
}

/** Finds the nodes at locations below a root. */
function nodeFinder(root: JsonNode): (location: JsonLocation) => JsonNode {
  const indexes = new Map<JsonNode, Map<string, JsonNode>>();
  function childOf(node: JsonNode, step: string | number): JsonNode {
    const children = node.children!;
    if (typeof step === "number") return children[step];
    if (children.length <= FEW_MEMBERS) {
      return children.findLast((each) => each.children![0].value === step)!
        .children![1];
    }
    if (!indexes.has(node)) indexes.set(node, valuesByName(node));
    return indexes.get(node)!.get(step)!;
  }
  return (location) => location.reduce(childOf, root);
}
