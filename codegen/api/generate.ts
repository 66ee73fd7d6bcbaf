import { gitOnce } from "../base/git.ts";
import { repeatLastRun } from "../run/last_run.ts";
import type { GenerateOptions, GenerateResult } from "../run/result.ts";
import { GENERATORS } from "./generators.ts";

/** Answers from the last run where that holds, and else runs the generators. */
export async function generate(
  options: GenerateOptions = {},
): Promise<GenerateResult> {
  if (options.check && options.clean) {
    throw new TypeError("Cannot generate: check and clean exclude each other");
  }
  await using git = gitOnce();
  return await repeatLastRun(options, GENERATORS, git) ??
    await (await import("../run/full_run.ts")).runInFull(
      options,
      GENERATORS,
      git,
    );
}
