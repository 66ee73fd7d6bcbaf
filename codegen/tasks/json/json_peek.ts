import { normalizedPath, parseQuery } from "../../base/json_query.ts";
import { jsonValueOf, parseJsonSource } from "../../base/json_source.ts";
import type { SourceText } from "../../base/source_text.ts";
import { openSource, QUERY_PLACE } from "./source.ts";
import type { JsonMatch, JsonSource, JsonValue } from "./types.ts";

/**
 * Finds what a JSONPath query (RFC 9535) matches in a JSON or JSONC document.
 * With no match, the array is empty.
 *
 * @throws {InputError} For a bad query, or a document that cannot be read.
 *
 * @example
 * ```ts
 * import { jsonPeek } from "@talaria/kit/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const text = '{ "limits": [1.0, 2.5] } // per second';
 * assertEquals(jsonPeek({ text }, "$.limits[0]"), [
 *   { path: "$['limits'][0]", value: 1, raw: "1.0" },
 * ]);
 * ```
 */
export function jsonPeek(source: JsonSource, query: string): JsonMatch[] {
  return peek(openSource(source), query);
}

/** The same, for a document that has been read. */
export function peek(source: SourceText, query: string): JsonMatch[] {
  const { select, focus } = parseQuery(query, QUERY_PLACE);
  return select(parseJsonSource(source, focus)).map(({ node, location }) => ({
    path: normalizedPath(location),
    value: jsonValueOf(node) as JsonValue,
    raw: source.text.slice(node.offset, node.offset + node.length),
  }));
}
