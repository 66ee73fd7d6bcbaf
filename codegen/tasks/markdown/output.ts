import { InputError, type Place, startOf } from "../../base/diagnostics.ts";
import {
  HAND_WRITTEN,
  isGeneratedFile,
  isMarkdown,
  withMarker,
} from "../../base/marker.ts";
import { resolveUserPath } from "../../base/paths.ts";
import { kindOf, readText } from "../../base/read.ts";
import { writeFiles } from "../../base/write.ts";

/** The absolute path for a generated Markdown file. */
export function outputPath(
  folder: string,
  { value, place }: { readonly value: string; readonly place: Place },
): string {
  // Any other file would get the marker of a module.
  if (isMarkdown(value)) return resolveUserPath(folder, value);
  throw InputError.at(place, {
    code: "config-wrong-value",
    message: `Cannot write Markdown to ${value}: the name must end in .md`,
    hint: "Name a .md or .markdown file.",
  });
}

/** Writes a generated file outside a run, and tells whether it changed. */
export function writeOutput(path: string, text: string): boolean {
  const content = withMarker(path, text);
  if (kindOf(path) !== undefined) {
    if (!isGeneratedFile(path)) {
      throw InputError.at(startOf(path), HAND_WRITTEN);
    }
    if (readText(path).text.replaceAll("\r\n", "\n") === content) return false;
  }
  writeFiles([{ path, content }]);
  return true;
}
