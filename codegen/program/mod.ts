// The one place that loads TypeScript and builds a program. Import it lazily,
// or for its types alone, so that a run which needs no types stays quick.

import { toFileUrl } from "@std/path";
import ts from "typescript";
import type { GeneratorContext } from "../run/generator.ts";
import { readCompilerOptions } from "./compiler_options.ts";
import { DenoConfigs } from "./deno_configs.ts";
import { readDenoTypes } from "./deno_info.ts";
import { ModuleFiles } from "./module_files.ts";
import { loadModuleGraph } from "./module_graph.ts";
import { throwOnSyntaxErrors } from "./syntax_errors.ts";
import { UserProgram } from "./user_program.ts";

export type { DocTag } from "./doc_tags.ts";
export type { ImportTable } from "./import_table.ts";
export type { UserProgram };

/**
 * Builds the program of the project's sources and of `extraModules`, which are
 * absolute paths or specifiers. Throws an `InputError` for a syntax error.
 */
export async function loadProgram(
  context: GeneratorContext,
  extraModules: string[],
): Promise<UserProgram> {
  const configs = new DenoConfigs(context);
  const { options, globalModules, usesDenoTypes } = readCompilerOptions(
    configs,
  );
  const sources = context.sources();
  const named = [...extraModules, ...globalModules];
  const [graph, denoTypes] = await Promise.all([
    loadModuleGraph(context, configs, [...sources, ...named]),
    usesDenoTypes ? readDenoTypes() : undefined,
  ]);

  const files = new ModuleFiles(context, configs, graph, options, denoTypes);
  const rootNames = [
    ...files.builtIns,
    ...sources.map((path) => files.nameOf(toFileUrl(path).href)),
    ...named.map((specifier) => files.nameOfRoot(specifier)),
  ].filter((name) => name !== undefined);
  const program = ts.createProgram({ rootNames, options, host: files.host() });

  const loaded = new UserProgram(program, files, sources);
  throwOnSyntaxErrors(loaded, files, graph);
  if (files.restsOnLockFile) configs.recordLockFile();
  return loaded;
}
