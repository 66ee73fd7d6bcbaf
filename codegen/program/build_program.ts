import { join, toFileUrl } from "@std/path";
import ts from "typescript";
import type { ProjectContext } from "../project/context.ts";
import { builtInsOf } from "./built_ins.ts";
import { recordApartFromGit } from "./commit_type.ts";
import { compilerHost } from "./compiler_host.ts";
import { deferredModule } from "./deferred_file.ts";
import type { DenoConfigs } from "./deno_configs.ts";
import { ModuleFiles, NODE_MODULE } from "./module_files.ts";
import type { ModuleGraph } from "./module_graph.ts";
import {
  isFetchedNodeTypes,
  NODE_GLOBALS,
  type NodeTypes,
  NodeTypesNeeded,
} from "./node_types.ts";
import { slashed } from "./npm_modules.ts";
import { ParsedFiles } from "./parsed_files.ts";
import { recordSurroundings, recordVersions } from "./resolution_inputs.ts";
import { startChecker } from "./start_checker.ts";
import { throwOnSyntaxErrors } from "./syntax_errors.ts";
import { UserProgram } from "./user_program.ts";

/** What a program is built from. */
export interface ProgramPlan {
  readonly configs: DenoConfigs;
  readonly graph: ModuleGraph;
  readonly compilerOptions: object;
  readonly libs: string[];
  readonly nodeTypes: NodeTypes;
  readonly sources: string[];
  /** Further absolute paths and specifiers. */
  readonly named: string[];
  readonly denoTypes: string | undefined;
}

/** The specifiers that a module's text imports. */
export function importsIn(text: string): string[] {
  return ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
}

/** Makes the program and its checker. Throws an `InputError` for a syntax error. */
export async function buildProgram(
  context: ProjectContext,
  plan: ProgramPlan,
): Promise<UserProgram> {
  const { configs, graph, sources, named, libs, denoTypes, nodeTypes } = plan;
  const { options } = ts.convertCompilerOptionsFromJson(
    plan.compilerOptions,
    "",
  );
  const files = new ModuleFiles(context, configs, graph, options);
  const parsed = new ParsedFiles(context.inputs);
  const libModules = builtInsOf(libs, denoTypes).modules;

  let lacksNodeTypes = false;
  function needNodeTypes(): void {
    if (lacksNodeTypes) throw new NodeTypesNeeded();
  }
  const host = compilerHost(files, (name, options) => {
    if (name === NODE_MODULE) {
      return deferredModule(name, [], options, () => "export {};", (text) => {
        needNodeTypes();
        return ts.createSourceFile(name, text, options);
      });
    }
    const text = libModules.get(name);
    const origin = text === undefined ? files.originOf(name) : { text };
    // Node's long comments are no more use to a generator than those of built-ins.
    const jsDocParsingMode = isFetchedNodeTypes(name)
      ? ts.JSDocParsingMode.ParseNone
      : ts.JSDocParsingMode.ParseAll;
    return origin && parsed.get(name, origin, { ...options, jsDocParsingMode });
  });
  const rootNames = [
    ...libModules.keys(),
    ...sources.map((path) => files.nameOf(toFileUrl(path).href)),
    ...named.map((specifier) => files.nameOfRoot(specifier)),
    nodeTypes === "loaded" ? files.nameOfNodeTypes() : undefined,
  ].filter((name) => name !== undefined);
  const program = ts.createProgram({ rootNames, options, host });
  Object.assign(program, { getResolvedModule: host.getResolvedModule });
  await parsed.remember();
  throwOnSyntaxErrors(program, files, graph);
  recordSurroundings(context, configs, graph);
  if (files.restsOnVersions) await recordVersions(context, configs, graph);

  const all = program.getSourceFiles();
  lacksNodeTypes = nodeTypes === "on-demand" &&
    !all.some(({ fileName }) => fileName.includes("/@types/node/"));
  const referenced = all.flatMap((file) => file.libReferenceDirectives);
  const { globals } = builtInsOf(
    [...libs, ...referenced.map(({ fileName }) => fileName)],
    denoTypes,
  );
  startChecker(program, globals, (name) => {
    if (NODE_GLOBALS.has(name)) needNodeTypes();
  });
  const assembly = join(context.project.out, "this_assembly.ts");
  const unsettled = new Set<string>();
  if (program.getSourceFile(slashed(assembly))) {
    recordApartFromGit(
      assembly,
      program.getTypeChecker(),
      context.inputs,
      // Each run's stamp must learn of it, and only a reading tells.
      () => unsettled.add(assembly),
    );
  }
  return new UserProgram(program, files, sources, {
    lineage: `${nodeTypes} ${context.project.configFile}`,
    setting: [JSON.stringify(plan.compilerOptions), globals],
    unsettled,
  });
}
