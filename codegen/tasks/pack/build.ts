import { openProject } from "../../config/project.ts";
import { Diagnostics } from "../../diagnostics.ts";
import { standaloneContext } from "../../run/context.ts";
import { checkAndPack } from "./deno_tools.ts";
import type { PackOptions, PackResult } from "./pack.ts";
import { readSettings } from "./settings.ts";
import { stagePackage } from "./stage.ts";
import { finishTarball } from "./tarball.ts";
import { checkReplaceable, writeOutput } from "./write_stage.ts";

/** Stages, checks and packs. It writes into the project only once all has passed. */
export async function buildPackage(options: PackOptions): Promise<PackResult> {
  const diagnostics = new Diagnostics();
  const properties = options.version === undefined
    ? options.properties
    : { ...options.properties, Version: options.version };
  const project = openProject({ ...options, properties }, diagnostics);
  const context = standaloneContext(project, diagnostics);
  const settings = readSettings(context, options);
  diagnostics.throwIfErrors();

  diagnostics.attempt(() => checkReplaceable(settings.folder));
  const stage =
    (await diagnostics.attemptAsync(() => stagePackage(context, settings)))!;
  diagnostics.throwIfErrors();

  const packed = await checkAndPack(stage, settings, project.configFile);
  writeOutput(stage, await finishTarball(packed, stage, settings), settings);
  const { name, version, tarball, folder } = settings;
  const { inlined, dependencies } = stage;
  const warnings = diagnostics.all;
  return { name, version, tarball, folder, inlined, dependencies, warnings };
}
