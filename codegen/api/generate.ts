import { gitOnce } from "../base/git.ts";
import { repeatLastRun } from "../run/last_run.ts";
import type { GenerateOptions, GenerateResult } from "../run/result.ts";
import { GENERATORS } from "./generators.ts";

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
  await using git = gitOnce();
  return await repeatLastRun(options, GENERATORS, git) ??
    await (await import("../run/full_run.ts")).runInFull(
      options,
      GENERATORS,
      git,
    );
}
