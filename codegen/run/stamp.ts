// The stamp records what each generator read and wrote, so that a run can skip
// it. It is only a cache: one that is missing or damaged costs time and no more.

import { basename, join } from "@std/path";
import type { Project } from "../config/project.ts";
import type { Diagnostic } from "../diagnostics.ts";
import type { FileWrite } from "../io/write.ts";
import { VERSION } from "../version.ts";
import { type Fingerprint, hashOf } from "./fingerprint.ts";
import { answersHold, type Observations } from "./inputs.ts";
import { type ProjectFiles, STATE_FOLDER } from "./project_files.ts";

/** One generator's last good run. */
export interface StampEntry extends Observations {
  readonly outputs: Record<string, Fingerprint>;
  readonly warnings: readonly Diagnostic[];
  readonly notes: readonly string[];
}

/** The entries by generator name. */
export type Stamp = Record<string, StampEntry | undefined>;

/** The entries that were made with this version, config and properties. */
export async function readStamp(project: Project): Promise<Stamp> {
  try {
    const { version, key, entries } = JSON.parse(
      Deno.readTextFileSync(stampPath(project)),
    );
    return version === VERSION && key === await stampKey(project)
      ? { ...entries }
      : {};
  } catch {
    return {};
  }
}

/** The files that store a stamp. */
export async function stampFiles(
  project: Project,
  entries: Stamp,
): Promise<FileWrite[]> {
  return [
    { path: join(project.root, STATE_FOLDER, ".gitignore"), content: "*\n" },
    {
      path: stampPath(project),
      content: JSON.stringify({
        version: VERSION,
        key: await stampKey(project),
        entries,
      }),
    },
  ];
}

/** The entry with fresh signatures, or `undefined` where an input or output changed. */
export async function confirmEntry(
  entry: StampEntry,
  view: ProjectFiles,
): Promise<StampEntry | undefined> {
  try {
    const [held, files, outputs] = await Promise.all([
      answersHold(view, entry.answers),
      confirmFiles(entry.files, view),
      confirmFiles(entry.outputs, view),
    ]);
    return held && files && outputs ? { ...entry, files, outputs } : undefined;
  } catch {
    // The generator will meet what cannot be read, and report it in its place.
    return undefined;
  }
}

async function confirmFiles(
  recorded: Record<string, Fingerprint>,
  view: ProjectFiles,
): Promise<Record<string, Fingerprint> | undefined> {
  const confirmed: Record<string, Fingerprint> = {};
  for (const [path, { hash, signature: before }] of Object.entries(recorded)) {
    const signature = view.signature(path);
    const isUntouched = signature !== undefined && signature === before;
    if (!isUntouched && await view.hash(path) !== hash) {
      return undefined;
    }
    confirmed[path] = { hash, signature };
  }
  return confirmed;
}

function stampPath({ root, configFile }: Project): string {
  return join(root, STATE_FOLDER, `${basename(configFile)}.stamp`);
}

function stampKey(project: Project): Promise<string> {
  const { configFile, source, properties, overrides } = project;
  return hashOf(
    JSON.stringify([configFile, source.text, [...properties], [
      ...overrides.keys(),
    ]]),
  );
}
