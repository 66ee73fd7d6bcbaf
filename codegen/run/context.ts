import { Diagnostics } from "../base/diagnostics.ts";
import type { UserProgram } from "../program/mod.ts";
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
): (diagnostics: Diagnostics) => GeneratorContext {
  let shared:
    | { context: GeneratorContext; program: Promise<UserProgram> }
    | undefined;

  async function buildProgram(context: GeneratorContext): Promise<UserProgram> {
    onProgress?.("Reading types");
    const { loadProgram } = await import("../program/mod.ts");
    const named = await Promise.all(
      generatorsFor(generators, context.config).map(({ modules }) =>
        modules?.(context) ?? []
      ),
    );
    return await loadProgram(context, named.flat());
  }

  function create(diagnostics: Diagnostics): GeneratorContext {
    const base = projectContext(project, diagnostics, files);
    async function program(): Promise<UserProgram> {
      if (!shared) {
        const context = create(new Diagnostics());
        shared = { context, program: buildProgram(context) };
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
