import type { Diagnostic, Diagnostics } from "../base/diagnostics.ts";
import type { FileWrite } from "../base/write.ts";
import {
  generatedModules,
  type ProjectFiles,
} from "../project/project_files.ts";
import type { GeneratorEntry } from "./generator.ts";
import {
  confirmEntry,
  type Entries,
  entriesToStore,
  type Stamp,
  type StampEntry,
} from "./stamp.ts";

/** One file that a run produces. */
export interface PlannedFile {
  readonly path: string;
  /** Absent where the disk already holds it. */
  readonly content?: Uint8Array;
  /** Gives the content anew from what the file holds when it is written. */
  readonly revise?: (current: Uint8Array) => Uint8Array;
  /** Whether it differs from the disk in more than git state. */
  readonly isStale: boolean;
}

/** What a run would do to one project. */
export interface Plan {
  readonly files: PlannedFile[];
  /** Generated files that no generator produces now. */
  readonly orphans: string[];
  readonly notes: string[];
  /** The files that were read. */
  readonly inputs: string[];
  /** The new stamp, where it differs from the stored one. */
  readonly stamp?: Entries;
  /** What else to store for the next run. */
  readonly cached: FileWrite[];
}

/** What one generator gives. */
export interface Step {
  readonly files: PlannedFile[];
  readonly notes: readonly string[];
  readonly inputs: string[];
  readonly diagnostics: readonly Diagnostic[];
  readonly entry?: StampEntry;
}

/**
 * Takes each generator's result from the stamp where that holds, else from
 * `run`. Without `run` there is a plan only if all of the stamp holds.
 */
export async function takeSteps(
  generators: readonly GeneratorEntry[],
  stored: Stamp | undefined,
  view: ProjectFiles,
  diagnostics: Diagnostics,
  run?: (generator: GeneratorEntry) => Promise<Step>,
): Promise<Plan | undefined> {
  const stamp: Entries = {};
  const steps: Step[] = [];
  const files = new Map<string, PlannedFile>();
  for (const generator of generators) {
    const before = stored?.entries[generator.name];
    const entry = before && await confirmEntry(before, view);
    const step = entry ? reuse(entry) : await run?.(generator);
    if (!step) return undefined;
    diagnostics.add(step.diagnostics);
    for (const file of step.files) {
      if (!generator.usesTypes) view.publish(file.path, file.content);
      // Where two steps edit one file, the later has read the earlier's result.
      if (file.content || !files.has(file.path)) files.set(file.path, file);
    }
    stamp[generator.name] = step.entry ?? null;
    steps.push(step);
  }
  return {
    files: [...files.values()],
    orphans: generatedModules(view.folders).filter((path) => !files.has(path)),
    notes: steps.flatMap((step) => step.notes),
    inputs: steps.flatMap((step) => step.inputs),
    stamp: await entriesToStore(stamp, stored),
    cached: view.cache.changes,
  };
}

function reuse(entry: StampEntry): Step {
  const { outputs, notes, warnings: diagnostics } = entry;
  const files = Object.keys(outputs).map((path) => ({ path, isStale: false }));
  return { files, notes, inputs: Object.keys(entry.files), diagnostics, entry };
}
