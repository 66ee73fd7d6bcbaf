import type { GeneratorContext } from "../../run/generator.ts";
import type { Section } from "../section.ts";
import { findStringFiles } from "./find_files.ts";
import { readOptions } from "./options.ts";

/** The `Strings` section, or nothing where the project has no strings. */
export async function stringsSection(
  context: GeneratorContext,
): Promise<Section | undefined> {
  const section = context.config.get("strings");
  if (section.value === false) return undefined;
  const options = readOptions(section);
  const files = findStringFiles(context, options);
  if (files.length === 0) return undefined;
  const { compileStrings } = await import("./compile.ts");
  return await compileStrings(context, options, files);
}
