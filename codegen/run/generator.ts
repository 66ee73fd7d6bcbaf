import type { ConfigNode } from "../config/config_node.ts";
import type { Project } from "../config/project.ts";
import type { Diagnostics } from "../diagnostics.ts";
import type { UserProgram } from "../program/mod.ts";
import type { Inputs } from "./inputs.ts";

/** What a generator works with. */
export interface GeneratorContext {
  readonly project: Project;
  /** The whole deno.json. */
  readonly manifest: ConfigNode;
  /** Its `talaria` section, which may be absent. */
  readonly config: ConfigNode;
  readonly inputs: Inputs;
  /** Takes every problem; the run stops only after all generators have had their turn. */
  readonly diagnostics: Diagnostics;
  /** `!` patterns for what the deno.json excludes, to add to a default glob. */
  excludes(): string[];
  /** The absolute paths of the user's source files. */
  sources(): string[];
  /** The TypeScript program, built once a run. Ask only when something needs types. */
  program(): Promise<UserProgram>;
}

/** A file that is wholly ours. The run puts the header on it. */
export interface GeneratedFile {
  /** Absolute. Modules go into `project.out`, or into its `LAZY_FOLDER`. */
  readonly path: string;
  readonly text: string;
  /**
   * Blanks out what comes from git, in this text and in an older one.
   * `--check` compares the two results.
   */
  readonly withoutGitState?: (text: string) => string;
}

/** New content for a file of the user's. */
export interface EditedFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** What a generator hands back. It writes nothing itself. */
export interface GeneratorResult {
  readonly files?: readonly GeneratedFile[];
  readonly edits?: readonly EditedFile[];
  /** Lines for the summary, such as `186 strings in 52 locales`. */
  readonly notes?: readonly string[];
}

/** Reads, checks and emits. It may also throw an `InputError`. */
export type Generator = (
  context: GeneratorContext,
) => GeneratorResult | Promise<GeneratorResult>;

/** The one folder inside `out` that holds generated modules too. */
export const LAZY_FOLDER = "lazy";
