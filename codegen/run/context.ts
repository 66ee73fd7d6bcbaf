import { Diagnostics } from "../base/diagnostics.ts";
import type { ProgramOptions, UserProgram } from "../program/mod.ts";
import { projectContext } from "../project/context.ts";
import type { Project } from "../project/project.ts";
import type { ProjectFiles } from "../project/project_files.ts";
import {
  type GeneratorContext,
  type GeneratorEntry,
  generatorsFor,
} from "./generator.ts";
import { SharedProgram } from "./shared_program.ts";

/** Makes the contexts of one project's generators, which share one program. */
export function contextFactory(
  project: Project,
  generators: readonly GeneratorEntry[],
  files?: ProjectFiles,
  onProgress?: (step: string) => void,
): ((diagnostics: Diagnostics) => GeneratorContext) & {
  shared: SharedProgram;
} {
  const shared = new SharedProgram((options) => {
    const context = create(new Diagnostics());
    return { context, program: buildProgram(context, options) };
  });

  async function buildProgram(
    context: GeneratorContext,
    options: ProgramOptions,
  ): Promise<UserProgram> {
    onProgress?.("Reading types");
    const { loadProgram } = await import("../program/mod.ts");
    const named = await Promise.all(
      generatorsFor(generators, context.config).map(({ modules }) =>
        modules?.(context) ?? []
      ),
    );
    return await loadProgram(context, named.flat(), options);
  }

  function create(diagnostics: Diagnostics): GeneratorContext {
    const base = projectContext(project, diagnostics, files);
    return { ...base, generators, program: () => shared.get(base) };
  }

  return Object.assign(create, { shared });
}
