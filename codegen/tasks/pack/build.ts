import { Diagnostics } from "../../base/diagnostics.ts";
import { openProject } from "../../project/project.ts";
import { contextFactory } from "../../run/context.ts";
import type { GeneratorEntry } from "../../run/generator.ts";
import { checkAndPack } from "./deno_tools.ts";
import { readSettings } from "./settings.ts";
import { stagePackage } from "./stage.ts";
import { finishTarball } from "./tarball.ts";
import type { PackOptions, PackResult } from "./types.ts";
import { checkReplaceable, writeOutput } from "./write_stage.ts";

/** Stages, checks and packs. It writes into the project only once all has passed. */
export async function buildPackage(
  options: PackOptions,
  generators: readonly GeneratorEntry[],
): Promise<PackResult> {
  const diagnostics = new Diagnostics();
  const properties = options.version === undefined
    ? options.properties
    : { ...options.properties, Version: options.version };
  const project = openProject({ ...options, properties }, diagnostics);
  const context = contextFactory(project, generators)(diagnostics);
  const settings = readSettings(context, options);
  diagnostics.throwIfErrors();

  diagnostics.attempt(() => checkReplaceable(settings.folder));
  const stage =
    (await diagnostics.attemptAsync(() => stagePackage(context, settings)))!;
  diagnostics.throwIfErrors();

  const packed = await checkAndPack(stage, settings, project.configFile);
  const finished = await finishTarball(packed, stage, settings, diagnostics);
  diagnostics.throwIfErrors();
  writeOutput(stage, finished, settings);
  const { name, version, tarball, folder } = settings;
  const { inlined, dependencies } = stage;
  const warnings = diagnostics.all;
  return { name, version, tarball, folder, inlined, dependencies, warnings };
}
