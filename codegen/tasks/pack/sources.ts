import { dirname } from "@std/path";
import type { Place } from "../../base/diagnostics.ts";
import { isGeneratedFile } from "../../base/marker.ts";
import { readText } from "../../base/read.ts";
import { decodeText, type SourceText } from "../../base/source_text.ts";
import { findConfigFile } from "../../project/config_file.ts";
import { Project } from "../../project/project.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import { planProject } from "../../run/plan.ts";
import type { Plan } from "../../run/steps.ts";

/** Reads a module of the package. */
export type ReadModule = (path: string, namedAt: Place) => Promise<SourceText>;

/**
 * Reads from the disk. Where the pack was given a version or other properties,
 * generated modules are made anew with them, in memory.
 */
export function moduleReader(
  { project: { overrides }, diagnostics, generators }: GeneratorContext,
): ReadModule {
  const plans = new Map<string, Promise<Plan>>();
  return async (path, namedAt) => {
    const config = overrides.size > 0 && isGeneratedFile(path) &&
      findConfigFile(dirname(path));
    if (!config) return readText(path, namedAt);
    if (!plans.has(config)) {
      const project = new Project(config, overrides, diagnostics);
      plans.set(config, planProject(project, generators, diagnostics));
    }
    const { files } = await plans.get(config)!;
    const content = files.find((file) => file.path === path)?.content;
    return content ? decodeText(path, content) : readText(path, namedAt);
  };
}
