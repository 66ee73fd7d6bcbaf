import { InputError, type Place, startOf } from "../../base/diagnostics.ts";
import { resolveUserPath } from "../../base/paths.ts";
import { checkSize, readText } from "../../base/read.ts";
import { SourceText } from "../../base/source_text.ts";
import type { JsonSource } from "./types.ts";

/** The place of a query that was an argument. */
export const QUERY_PLACE: Place = startOf("<query>");

/** The path that a caller gave, unless it also gave a text. */
export function fileOf(source: JsonSource): string | undefined {
  const { file, text } = Object(source);
  return typeof file === "string" && text === undefined ? file : undefined;
}

/** Reads the document that a caller named. */
export function openSource(source: JsonSource): SourceText {
  const { file, text } = Object(source);
  if (fileOf(source) !== undefined) return readText(resolveUserPath(".", file));
  if (typeof text === "string" && file === undefined) {
    checkSize("<text>", text.length);
    const hasBom = text.startsWith("\ufeff");
    return new SourceText("<text>", text.slice(+hasBom), "utf-8", hasBom);
  }
  throw InputError.at(startOf("<source>"), {
    code: "config-wrong-type",
    message: "Cannot read JSON: the source must have either a file or a text",
    hint: 'Pass { file: "a.json" } or { text: "{}" }.',
  });
}
