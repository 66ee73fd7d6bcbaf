import { join } from "@std/path";
import { resolveUserPath } from "../../base/paths.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import type { Project } from "../../project/project.ts";
import { type GeneratorContext, generatorsFor } from "../../run/generator.ts";
import { type Workplace, workplaceIn } from "./disk.ts";
import { readIncludeSettings } from "./include/settings.ts";
import { outputPath } from "./output.ts";
import { buildReadme, findReadme } from "./readme/build.ts";
import { type ReadmeSettings, readReadmeSettings } from "./readme/settings.ts";

/** Reads `readme` from a `talaria` section. Its includes may reach what `include` allows. */
export function projectReadmeSettings(
  config: ConfigNode,
  workplace: Workplace,
  context?: GeneratorContext,
): ReadmeSettings {
  const include = readIncludeSettings(config.get("include"));
  const settings = readReadmeSettings(config.get("readme"), workplace, include);
  if (!context) return settings;
  const { project, generators } = context;
  const modules = generatorsFor(generators, config).map(({ name }) => name)
    .filter((name) => name.endsWith(".ts"));
  const outputs = [
    ...modules.map((name) => join(project.out, name)),
    ...include.flatten.map(([copy]) => resolveUserPath(project.root, copy)),
    resolveUserPath(project.root, settings.out?.value ?? defaultPath(project)),
  ];
  return { ...settings, outputs };
}

/**
 * The text of a project's package readme under its config, with no marker.
 * There is none where the project has no readme and its config asks for none.
 * With no known repository, its links stay relative. Problems go to the context's diagnostics.
 */
export async function projectReadme(
  context: GeneratorContext,
): Promise<string | undefined> {
  const { project, config, inputs, diagnostics } = context;
  const workplace = workplaceIn(project.root, diagnostics, inputs);
  const section = config.get("readme");
  if (section.value === false || !section.exists && !findReadme(workplace)) {
    return undefined;
  }
  const settings = projectReadmeSettings(config, workplace, context);
  return (await diagnostics.attemptAsync(() =>
    buildReadme({ ...settings, mayStayRelative: true }, workplace)
  ))
    ?.text;
}

/** Where a project's package readme goes. */
export function readmePath(project: Project, { out }: ReadmeSettings): string {
  return out ? outputPath(project.root, out) : defaultPath(project);
}

function defaultPath({ out }: Project): string {
  return join(out, "README.md");
}
