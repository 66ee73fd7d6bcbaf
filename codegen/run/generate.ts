import type { ProjectOptions } from "../config/config_file.ts";
import type { Diagnostic } from "../diagnostics.ts";
import { repeatLastRun } from "./last_run.ts";

/** What to generate, and how. */
export interface GenerateOptions extends ProjectOptions {
  /** Writes nothing, and reports each stale file as an error. */
  readonly check?: boolean;
  /** Removes the generated files instead of writing them. */
  readonly clean?: boolean;
  /** Hears of each step that may take a while. */
  readonly onProgress?: (step: string) => void;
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

/**
 * Does what `deno task gen` does. Problems in the inputs come back as
 * diagnostics and are not thrown.
 *
 * @example
 * ```ts
 * import { generate } from "@talaria/kit/gen";
 * import { assertEquals } from "@std/assert";
 *
 * const cwd = await Deno.makeTempDir();
 * await Deno.writeTextFile(`${cwd}/deno.json`, '{ "version": "1.0.0" }');
 *
 * const result = await generate({ cwd, properties: { Version: "2.0.0" } });
 * assertEquals(result.written.length, 1);
 * await Deno.remove(cwd, { recursive: true });
 * ```
 */
export async function generate(
  options: GenerateOptions = {},
): Promise<GenerateResult> {
  if (options.check && options.clean) {
    throw new TypeError("Cannot generate: check and clean exclude each other");
  }
  return await repeatLastRun(options) ??
    await (await import("./full_run.ts")).runInFull(options);
}
