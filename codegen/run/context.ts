import { Diagnostics } from "../base/diagnostics.ts";
import type { UserProgram } from "../program/mod.ts";
import type { NodeTypes } from "../program/node_types.ts";
import { projectContext } from "../project/context.ts";
import type { Project } from "../project/project.ts";
import type { ProjectFiles } from "../project/project_files.ts";
import {
  type GeneratorContext,
  type GeneratorEntry,
  generatorsFor,
} from "./generator.ts";

/** Makes the contexts of one project's generators, which share one program. */
export function contextFactory(
  project: Project,
  generators: readonly GeneratorEntry[],
  files?: ProjectFiles,
  onProgress?: (step: string) => void,
): (diagnostics: Diagnostics, nodeTypes?: NodeTypes) => GeneratorContext {
  let shared:
    | {
      context: GeneratorContext;
      program: Promise<UserProgram>;
      nodeTypes: NodeTypes;
    }
    | undefined;

  async function buildProgram(
    context: GeneratorContext,
    nodeTypes: NodeTypes,
  ): Promise<UserProgram> {
    onProgress?.("Reading types");
    const { loadProgram } = await import("../program/mod.ts");
    const named = await Promise.all(
      generatorsFor(generators, context.config).map(({ modules }) =>
        modules?.(context) ?? []
      ),
    );
    return await loadProgram(context, named.flat(), nodeTypes);
  }

  function create(
    diagnostics: Diagnostics,
    nodeTypes: NodeTypes = "absent",
  ): GeneratorContext {
    const base = projectContext(project, diagnostics, files);
    async function program(): Promise<UserProgram> {
      if (
        !shared || (nodeTypes === "loaded" && shared.nodeTypes !== "loaded")
      ) {
        const context = create(new Diagnostics());
        shared = {
          context,
          program: buildProgram(context, nodeTypes),
          nodeTypes,
        };
      }
      try {
        return await shared.program;
      } finally {
        base.inputs.absorb(shared.context.inputs);
        diagnostics.add(shared.context.diagnostics.all);
      }
    }
    return { ...base, generators, program };
  }

  return create;
}
