import type { Diagnostic, Diagnostics } from "../base/diagnostics.ts";
import type { ProjectOptions } from "../project/config_file.ts";
import type { Plan } from "./steps.ts";

/** What to generate, and how. */
export interface GenerateOptions extends ProjectOptions {
  /** Writes nothing, and reports each stale file as an error. */
  readonly check?: boolean;
  /** Removes the generated files instead of writing them. */
  readonly clean?: boolean;
  /** Hears of each step that may take a while. */
  readonly onProgress?: (step: string) => void;
}

/** What `--watch` asks of a run besides. */
export interface RunOptions extends GenerateOptions {
  /** Runs each generator although the stamp holds, which leaves the process warm. */
  readonly isEager?: boolean;
}

/** What a run did. Paths are absolute. */
export interface GenerateResult {
  /** Whether there was no error. A run with one changes no file. */
  readonly ok: boolean;
  /** Every error and warning. */
  readonly diagnostics: readonly Diagnostic[];
  /** The files that were created or changed. */
  readonly written: readonly string[];
  /** The generated files that needed no change. */
  readonly unchanged: readonly string[];
  /** The generated files that were removed. */
  readonly removed: readonly string[];
  /** The files that the result rests on. */
  readonly inputs: readonly string[];
  /** Lines for a summary, such as what each culture lacks. */
  readonly notes: readonly string[];
}

/** The files that a run touched or left. */
export type Changes = Partial<
  Pick<GenerateResult, "written" | "unchanged" | "removed">
>;

export function resultOf(
  diagnostics: Diagnostics,
  projects: readonly { configFile: string }[],
  plans: readonly Plan[],
  { written = [], unchanged = [], removed = [] }: Changes = {},
): GenerateResult {
  const configs = projects.map(({ configFile }) => configFile);
  const read = plans.flatMap(({ inputs }) => inputs);
  const inputs = [...new Set(configs.concat(read))];
  const notes = plans.flatMap(({ notes }) => notes);
  const { hasErrors, all } = diagnostics;
  const files = { written, unchanged, removed, inputs };
  return { ok: !hasErrors, diagnostics: all, ...files, notes };
}
