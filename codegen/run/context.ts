import type { Project } from "../config/project.ts";
import { Diagnostics } from "../diagnostics.ts";
import { generatorsFor } from "../generators.ts";
import type { UserProgram } from "../program/mod.ts";
import type { GeneratorContext } from "./generator.ts";
import { Inputs } from "./inputs.ts";
import { ProjectFiles } from "./project_files.ts";

// Generated code imports what it finds, and must not pull tests into the app.
const DEFAULT_SOURCES = [
  "**/*.{ts,tsx,mts}",
  "!**/*.d.{ts,mts}",
  "!**/{*_,*.,}{test,bench}.{ts,tsx,mts}",
  "!**/__tests__",
];

/** Makes the contexts of one project's generators, which share one program. */
export function contextFactory(
  project: Project,
  files: ProjectFiles,
  onProgress?: (step: string) => void,
): (diagnostics: Diagnostics) => GeneratorContext {
  let shared:
    | { context: GeneratorContext; program: Promise<UserProgram> }
    | undefined;

  async function buildProgram(context: GeneratorContext): Promise<UserProgram> {
    onProgress?.("Reading types");
    const { loadProgram } = await import("../program/mod.ts");
    const named = await Promise.all(
      generatorsFor(context.config).map(({ modules }) =>
        modules?.(context) ?? []
      ),
    );
    return await loadProgram(context, named.flat());
  }

  function create(diagnostics: Diagnostics): GeneratorContext {
    const manifest = project.manifest(diagnostics);
    const config = manifest.get("talaria");
    const inputs = new Inputs(files);

    function excludes(): string[] {
      const excluded = manifest.get("exclude").strings() ?? [];
      const vendor = manifest.get("vendor").value === true ? ["vendor"] : [];
      return [...excluded, ...vendor].filter((path) => !path.startsWith("!"))
        .map((path) => `!${path}`);
    }

    function sources(): string[] {
      const patterns = config.get("sources").strings();
      return inputs.glob(patterns ?? [...DEFAULT_SOURCES, ...excludes()], {
        skipProjects: !patterns,
      })
        .map(({ path }) => path)
        .filter((path) => /\.(?:[mc]?ts|tsx)$/i.test(path));
    }

    async function program(): Promise<UserProgram> {
      if (!shared) {
        const context = create(new Diagnostics());
        shared = { context, program: buildProgram(context) };
      }
      try {
        return await shared.program;
      } finally {
        inputs.absorb(shared.context.inputs);
        diagnostics.add(shared.context.diagnostics.all);
      }
    }

    return {
      project,
      manifest,
      config,
      inputs,
      diagnostics,
      excludes,
      sources,
      program,
    };
  }

  return create;
}

/** A context for a command outside a run, which sees the disk as it is. */
export function standaloneContext(
  project: Project,
  diagnostics: Diagnostics,
): GeneratorContext {
  return contextFactory(
    project,
    new ProjectFiles(project, { showEarlierOutput: true }),
  )(diagnostics);
}
