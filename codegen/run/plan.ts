import type { Project } from "../config/project.ts";
import { Diagnostics, startOf } from "../diagnostics.ts";
import {
  type GeneratorEntry,
  GENERATORS,
  generatorsFor,
} from "../generators.ts";
import { isGeneratedFile, withMarker } from "../io/marker.ts";
import { kindOf } from "../io/read.ts";
import { contextFactory } from "./context.ts";
import { type Fingerprint, hashOf } from "./fingerprint.ts";
import type { GeneratedFile, GeneratorContext } from "./generator.ts";
import { generatedModules, ProjectFiles } from "./project_files.ts";
import {
  confirmEntry,
  type Entries,
  readStamp,
  type StampEntry,
} from "./stamp.ts";

const CONFIG_KEYS = [
  "out",
  "sources",
  "properties",
  "pack",
  ...GENERATORS.flatMap(({ keys }) => keys),
];

/** One file that a run produces. */
export interface PlannedFile {
  readonly path: string;
  /** Absent where the disk already holds it. */
  readonly content?: Uint8Array;
  /** Whether it differs from the disk in more than git state. */
  readonly isStale: boolean;
}

/** What a run would do to one project. */
export interface Plan {
  readonly project: Project;
  readonly files: PlannedFile[];
  /** Generated files that no generator produces now. */
  readonly orphans: string[];
  readonly notes: string[];
  /** The files that were read. */
  readonly inputs: string[];
  /** The new stamp, where it differs from the stored one. */
  readonly stamp?: Entries;
}

interface Step {
  readonly files: PlannedFile[];
  readonly notes: readonly string[];
  readonly inputs: string[];
  readonly entry?: StampEntry;
}

/** Runs those generators whose inputs or outputs changed. It writes nothing. */
export async function planProject(
  project: Project,
  diagnostics: Diagnostics,
  onProgress?: (step: string) => void,
): Promise<Plan> {
  const view = new ProjectFiles(project);
  const createContext = contextFactory(project, view, onProgress);
  const stored = (await readStamp(project))?.entries ?? {};
  const stamp: Entries = {};
  const steps: Step[] = [];

  for (
    const generator of generatorsFor(
      project.config(diagnostics).allow(CONFIG_KEYS),
    )
  ) {
    const before = stored[generator.name];
    const entry = before && await confirmEntry(before, view);
    if (!entry) onProgress?.(`Generating ${generator.name}`);
    const context = createContext(new Diagnostics());
    const step = entry ? reuse(entry) : await run(generator, context);
    diagnostics.add(entry?.warnings ?? context.diagnostics.all);
    if (!generator.usesTypes) {
      for (const { path, content } of step.files) view.publish(path, content);
    }
    stamp[generator.name] = step.entry ?? null;
    steps.push(step);
  }

  // Where two steps edit one file, the later has read the earlier's result.
  const files = new Map<string, PlannedFile>();
  for (const file of steps.flatMap((step) => step.files)) {
    if (file.content || !files.has(file.path)) files.set(file.path, file);
  }
  return {
    project,
    files: [...files.values()],
    orphans: generatedModules(project).filter((path) => !files.has(path)),
    notes: steps.flatMap((step) => step.notes),
    inputs: steps.flatMap((step) => step.inputs),
    stamp: JSON.stringify(stamp) === JSON.stringify(stored) ? undefined : stamp,
  };
}

function reuse(entry: StampEntry): Step {
  const files = Object.keys(entry.outputs).map((path) => ({
    path,
    isStale: false,
  }));
  return { files, notes: entry.notes, inputs: Object.keys(entry.files), entry };
}

async function run(
  generator: GeneratorEntry,
  context: GeneratorContext,
): Promise<Step> {
  const { diagnostics, inputs } = context;
  const generate = await generator.load();
  const { files: generated = [], edits = [], notes = [] } =
    await diagnostics.attemptAsync(async () => await generate(context)) ?? {};

  const files: PlannedFile[] = edits.map(({ path, bytes }) => ({
    path,
    content: bytes,
    isStale: true,
  }));
  const outputs: Record<string, Fingerprint> = {};
  for (const file of generated) {
    const { planned, bytes } = compareWithDisk(file, diagnostics);
    files.push(planned);
    outputs[file.path] = { hash: await hashOf(bytes) };
  }
  // An edit changes the step's own input, so the step must run once more.
  const observed = edits.length === 0 ? await inputs.observations() : undefined;
  const entry = observed &&
    { ...observed, outputs, warnings: diagnostics.all, notes };
  return { files, notes, inputs: inputs.paths, entry };
}

function compareWithDisk(
  { path, text, withoutGitState = (same) => same }: GeneratedFile,
  diagnostics: Diagnostics,
): { planned: PlannedFile; bytes: Uint8Array } {
  const wanted = withMarker(path, text);
  const content = new TextEncoder().encode(wanted);
  if (kindOf(path) === undefined) {
    return { planned: { path, content, isStale: true }, bytes: content };
  }
  if (!isGeneratedFile(path)) {
    diagnostics.error(startOf(path), {
      code: "output-hand-written",
      message: "Cannot replace the file: Talaria did not generate it",
      hint: "Move or remove it, or send the output elsewhere.",
    });
    return { planned: { path, isStale: true }, bytes: content };
  }
  // Git may have checked a committed output out with CRLF.
  const onDisk = Deno.readFileSync(path);
  const [found, expected] = [new TextDecoder().decode(onDisk), wanted].map((
    each,
  ) => each.replaceAll("\r\n", "\n"));
  if (found === expected) {
    return { planned: { path, isStale: false }, bytes: onDisk };
  }
  return {
    planned: {
      path,
      content,
      isStale: withoutGitState(found) !== withoutGitState(expected),
    },
    bytes: content,
  };
}
