import type { ProjectContext } from "../../project/context.ts";
import { matchStringFiles } from "./files/match.ts";
import type { Catalog } from "./model.ts";
import { readOptions } from "./options.ts";

/** Reads and checks the project's strings. Without files it loads no reader. */
export async function loadCatalog(
  context: ProjectContext,
): Promise<Catalog | undefined> {
  const options = readOptions(context);
  if (!options) return undefined;
  const matches = matchStringFiles(context, options);
  if (matches.length === 0) return undefined;
  const [{ readStrings }, { checkStrings }] = await Promise.all([
    import("./files/read.ts"),
    import("./check/mod.ts"),
  ]);
  const read = await readStrings(context, options, matches);
  const catalog = checkStrings(context, options, read);
  return catalog.strings.length === 0 ? undefined : catalog;
}
