import { dirname } from "@std/path";
import { resolveUserPath } from "../../base/paths.ts";
import type {
  GeneratedFile,
  GeneratorContext,
  GeneratorResult,
} from "../../run/generator.ts";
import { workplaceIn } from "./disk.ts";
import { Expander } from "./include/expander.ts";
import {
  changesIn,
  defaultFiles,
  fillFiles,
  selectFiles,
} from "./include/files.ts";
import { readIncludeSettings } from "./include/settings.ts";
import { outputPath } from "./output.ts";

/** Fills in the includes, and makes the flattened copies, of `talaria.include`. */
export async function generateIncludes(
  context: GeneratorContext,
): Promise<GeneratorResult> {
  const { project, config, inputs, diagnostics } = context;
  if (config.get("include").value === false) return {};
  const settings = readIncludeSettings(config.get("include"));
  const workplace = workplaceIn(project.root, diagnostics, inputs);
  const expander = new Expander(workplace, settings.access);

  const paths = settings.files
    ? selectFiles(settings.files, settings.exclude, workplace)
    : await defaultFiles(settings.exclude, workplace, context.excludes());
  const edits = changesIn(await fillFiles(paths, expander, workplace))
    .map(({ path, content }) => ({ path, bytes: content }));

  const files: GeneratedFile[] = [];
  for (const [copy, node] of settings.flatten) {
    const original = node.string();
    if (original === undefined) continue;
    await diagnostics.attemptAsync(async () => {
      const path = outputPath(project.root, { value: copy, place: node.place });
      const source = resolveUserPath(project.root, original);
      const text = await expander.copyOf(source, dirname(path), node.place);
      files.push({ path, text });
    });
  }
  return { edits, files };
}
