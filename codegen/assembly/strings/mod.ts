import type { GeneratorContext } from "../../run/generator.ts";
import type { Section } from "../section.ts";
import { loadCatalog } from "./load.ts";

/** The `Strings` section, or nothing where the project has no strings. */
export async function stringsSection(
  context: GeneratorContext,
): Promise<Section | undefined> {
  const catalog = await loadCatalog(context);
  if (!catalog) return undefined;
  const { compileStrings } = await import("./compile.ts");
  return compileStrings(context, catalog);
}
