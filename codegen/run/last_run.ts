// Answers a run with nothing changed from the stamp alone. Loading the config's
// parser would take a quarter of such a run's time.

import { dirname } from "@std/path";
import { configFileFor } from "../config/config_file.ts";
import { Diagnostics } from "../diagnostics.ts";
import { GENERATORS } from "../generators.ts";
import { readText } from "../io/read.ts";
import type { GenerateOptions, GenerateResult } from "./generate.ts";
import { generatedModules, ProjectFiles } from "./project_files.ts";
import { confirmEntry, readStamp, type StampEntry } from "./stamp.ts";

/** The last run's result, where a full run would find nothing to do or to store. */
export async function repeatLastRun(
  options: GenerateOptions,
): Promise<GenerateResult | undefined> {
  const configFile = configFileFor(options);
  // Given properties and a workspace's members are checked against the config.
  if (
    !configFile || options.clean ||
    Object.keys(options.properties ?? {}).length > 0
  ) return undefined;
  const diagnostics = new Diagnostics();
  const source = diagnostics.attempt(() => readText(configFile));
  const stamp = source &&
    await readStamp({ configFile, source, overrides: new Map() });
  if (!stamp || stamp.isWorkspace) return undefined;

  const folders = { root: dirname(configFile), out: stamp.out };
  const view = new ProjectFiles(folders);
  const entries: StampEntry[] = [];
  for (
    const { name, usesTypes } of GENERATORS.filter(({ name }) =>
      name in stamp.entries
    )
  ) {
    const entry = stamp.entries[name];
    if (
      !entry ||
      JSON.stringify(await confirmEntry(entry, view)) !== JSON.stringify(entry)
    ) return undefined;
    if (!usesTypes) {
      Object.keys(entry.outputs).forEach((path) => view.publish(path));
    }
    diagnostics.add(entry.warnings);
    entries.push(entry);
  }

  const outputs = new Set(
    entries.flatMap(({ outputs }) => Object.keys(outputs)),
  );
  if (
    !diagnostics.attempt(() =>
      generatedModules(folders).every((path) => outputs.has(path))
    )
  ) return undefined;
  return {
    ok: true,
    diagnostics: diagnostics.all,
    written: [],
    unchanged: [...outputs],
    removed: [],
    inputs: [
      ...new Set([
        configFile,
        ...entries.flatMap(({ files }) => Object.keys(files)),
      ]),
    ],
    notes: entries.flatMap(({ notes }) => notes),
  };
}
