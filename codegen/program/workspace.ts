import type { Diagnostics } from "../base/diagnostics.ts";
import type { ProjectOptions } from "../project/config_file.ts";
import { projectContext, sourcesMention } from "../project/context.ts";
import { ownCode } from "../project/own_code.ts";
import { memberConfigFiles, openProject, Project } from "../project/project.ts";
import { ProjectFiles } from "../project/project_files.ts";
import { loadProgram, type UserProgram } from "./mod.ts";
import { withNodeTypes } from "./node_types.ts";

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
      const files = new ProjectFiles(project, {
        showEarlierOutput: true,
        cacheKey: (await ownCode()).hash,
      });
      const context = projectContext(project, diagnostics, files);
      if (!sourcesMention(context, pattern)) return;
      results.push(
        await withNodeTypes(async (nodeTypes) =>
          read(await loadProgram(context, [], { nodeTypes }))
        ),
      );
    });
  }
  diagnostics.throwIfErrors();
  return results.flat();
}
