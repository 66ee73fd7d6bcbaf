import { toFileUrl } from "@std/path";
import ts from "typescript";
import type { ProjectContext } from "../project/context.ts";
import type { DenoConfigs } from "./deno_configs.ts";
import { ModuleFiles } from "./module_files.ts";
import type { ModuleGraph } from "./module_graph.ts";
import { throwOnSyntaxErrors } from "./syntax_errors.ts";
import { UserProgram } from "./user_program.ts";

/** What a program is built from. */
export interface ProgramPlan {
  readonly configs: DenoConfigs;
  readonly graph: ModuleGraph;
  readonly compilerOptions: object;
  readonly sources: string[];
  /** Further absolute paths and specifiers. */
  readonly named: string[];
  readonly denoTypes: string | undefined;
}

/** The specifiers that a module's text imports. */
export function importsIn(text: string): string[] {
  return ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
}

/** Parses and binds the files. Throws an `InputError` for a syntax error. */
export function buildProgram(
  context: ProjectContext,
  plan: ProgramPlan,
): UserProgram {
  const { configs, graph, sources, named, denoTypes } = plan;
  const { options } = ts.convertCompilerOptionsFromJson(
    plan.compilerOptions,
    "",
  );
  // A lib that this TypeScript does not know has left a gap.
  options.lib = options.lib!.filter(Boolean);
  const files = new ModuleFiles(context, configs, graph, options, denoTypes);
  const rootNames = [
    ...sources.map((path) => files.nameOf(toFileUrl(path).href)),
    ...named.map((specifier) => files.nameOfRoot(specifier)),
    ...files.builtIns,
  ].filter((name) => name !== undefined);
  const program = ts.createProgram({ rootNames, options, host: files.host() });

  const built = new UserProgram(program, files, sources);
  throwOnSyntaxErrors(built, files, graph);
  if (files.restsOnLockFile) configs.recordLockFile();
  return built;
}
