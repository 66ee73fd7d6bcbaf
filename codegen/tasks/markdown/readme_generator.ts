import type { GeneratorContext, GeneratorResult } from "../../run/generator.ts";
import { workplaceIn } from "./disk.ts";
import { projectReadmeSettings, readmePath } from "./project_readme.ts";
import { buildReadme } from "./readme/build.ts";

/** Makes the package readme of `talaria.readme`. */
export async function generateReadme(
  context: GeneratorContext,
): Promise<GeneratorResult> {
  const { project, config, inputs, diagnostics } = context;
  if (config.get("readme").value === false) return {};
  const workplace = workplaceIn(project.root, diagnostics, inputs);
  const settings = projectReadmeSettings(config, workplace, context);
  const path = diagnostics.attempt(() => readmePath(project, settings));
  const readme = await buildReadme(settings, workplace);
  return path === undefined ? {} : { files: [{ path, ...readme }] };
}
