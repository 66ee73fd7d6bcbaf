import { givenValue, rawJson } from "./given.ts";
import { poke } from "./poke.ts";
import { pokeFile } from "./poke_file.ts";
import { parsePokeQuery } from "./poke_query.ts";
import { fileOf, openSource, QUERY_PLACE } from "./source.ts";
import type { JsonMatch, JsonSource, JsonValue } from "./types.ts";

/** How {@linkcode jsonPoke} writes. */
export interface JsonPokeOptions {
  /**
   * Converts nothing: a string is JSON text to write as it is, and any other
   * value keeps its types. Default: `false`.
   */
  readonly raw?: boolean;
  /** Leaves the file alone, and only gives the result. Default: `false`. */
  readonly dryRun?: boolean;
}

/** What {@linkcode jsonPoke} did. */
export interface JsonPokeResult {
  /** The whole document after the edit. */
  readonly text: string;
  /** Whether it differs from the document before. */
  readonly changed: boolean;
  /** Each place that was written to, with its value. `raw` lacks the layout that the edit adds. */
  readonly matches: readonly JsonMatch[];
}

/**
 * Writes a value to every match of a JSONPath query, and keeps all else in the
 * document byte for byte. Where nothing matches, it creates the path; `[^1]`
 * appends to an array. An existing node keeps its type. A new one's is
 * inferred, so `"80"` gives a number and `"'80'"` a string.
 *
 * @throws {InputError} For a bad query or document, an index out of range, or a
 * value that does not fit its node. The file then stays as it was.
 *
 * @example
 * ```ts
 * import { jsonPoke } from "@talaria/kit/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const text = '{ "port": 80 } // http';
 * assertEquals(
 *   jsonPoke({ text }, "$.port", "8080").text,
 *   '{ "port": 8080 } // http',
 * );
 * ```
 */
export function jsonPoke(
  source: JsonSource,
  query: string,
  value: JsonValue,
  { raw = false, dryRun = false }: JsonPokeOptions = {},
): JsonPokeResult {
  const edit = {
    query: parsePokeQuery(query, QUERY_PLACE),
    value: raw && typeof value === "string"
      ? rawJson(value)
      : givenValue(value, raw),
  };
  const file = fileOf(source);
  if (file !== undefined && !dryRun) return pokeFile(file, edit);
  const document = openSource(source);
  const { text, matches } = poke(document, edit);
  const changed = text !== document.text;
  // A text that came with its byte-order mark goes back with it.
  const mark = file === undefined && document.hasBom ? "\ufeff" : "";
  return { text: mark + text, changed, matches };
}
