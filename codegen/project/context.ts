import type { Diagnostics } from "../base/diagnostics.ts";
import type { ConfigNode } from "./config_node.ts";
import { Inputs } from "./inputs.ts";
import type { Project } from "./project.ts";
import { ProjectFiles } from "./project_files.ts";

/** A project, with the means to read it and to report its problems. */
export interface ProjectContext {
  readonly project: Project;
  /** The whole deno.json. */
  readonly manifest: ConfigNode;
  /** Its `talaria` section, which may be absent. */
  readonly config: ConfigNode;
  readonly inputs: Inputs;
  /** Takes every problem; the run stops only after all generators have had their turn. */
  readonly diagnostics: Diagnostics;
  /** `!` patterns for what the deno.json excludes, to add to a default glob. */
  excludes(): string[];
  /** The absolute paths of the user's source files. */
  sources(): string[];
}

// Generated code imports what it finds, and must not pull tests into the app.
const DEFAULT_SOURCES = [
  "**/*.{ts,tsx,mts}",
  "!**/*.d.{ts,mts}",
  "!**/{*_,*.,}{test,bench}.{ts,tsx,mts}",
  "!**/__tests__",
];

/** Without `files`, the context sees the disk as it is. */
export function projectContext(
  project: Project,
  diagnostics: Diagnostics,
  files: ProjectFiles = new ProjectFiles(project, { showEarlierOutput: true }),
): ProjectContext {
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

  return { project, manifest, config, inputs, diagnostics, excludes, sources };
}

/** Whether the text of some source matches, which is far cheaper to learn than its types. */
export function sourcesMention(
  { sources, inputs }: ProjectContext,
  pattern: RegExp,
): boolean {
  return sources().some((path) => pattern.test(inputs.searchable(path)));
}
