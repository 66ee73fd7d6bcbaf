import type { ProjectOptions } from "../config/config_file.ts";
import { memberConfigFiles, openProject, Project } from "../config/project.ts";
import type { Diagnostics } from "../diagnostics.ts";
import type { UserProgram } from "../program/mod.ts";
import { standaloneContext } from "../run/context.ts";
import { sourcesMention } from "../run/scan.ts";

/**
 * Reads the program of the project and, at a workspace's root, of every member:
 * using the bus takes no `talaria` section. One whose sources do not match
 * `pattern` is passed over. Throws for all problems at the end.
 */
export async function readPrograms<T>(
  options: ProjectOptions,
  pattern: RegExp,
  diagnostics: Diagnostics,
  read: (program: UserProgram) => T[],
): Promise<T[]> {
  const root = openProject(options, diagnostics);
  const members = memberConfigFiles(root, diagnostics).flatMap((file) =>
    diagnostics.attempt(() => new Project(file, root.overrides, diagnostics)) ??
      []
  );
  const results: T[][] = [];
  for (const project of [root, ...members]) {
    await diagnostics.attemptAsync(async () => {
      const context = standaloneContext(project, diagnostics);
      if (!sourcesMention(context, pattern)) return;
      results.push(read(await context.program()));
    });
  }
  diagnostics.throwIfErrors();
  return results.flat();
}
