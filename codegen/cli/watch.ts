import { dirname, resolve } from "@std/path";
import { TEMPORARY_SUFFIX } from "../base/marker.ts";
import { isInside } from "../base/paths.ts";
import { kindOf } from "../base/read.ts";
import { configFileFor } from "../project/config_file.ts";
import type { GenerateOptions, GenerateResult } from "../run/result.ts";
import {
  generateWithProgress,
  type OutputFlags,
  printResult,
} from "./run_generate.ts";
import { printError, printStatus } from "./terminal.ts";

// Editors save in several steps; one run should serve them all.
const QUIET_MS = 15;
const MOST_WAITS = 20;
// Of node_modules only the packages themselves count, which an install replaces.
const NOISE =
  /[\\/](?:\.talaria(?:[\\/]|$)|\.git[\\/]objects(?:[\\/]|$)|node_modules[\\/](?:\.|(?:@[^\\/]+[\\/])?[^@\\/][^\\/]*[\\/]))/;

/** Generates now and after every change, until the process is stopped. */
export async function watch(
  options: GenerateOptions,
  flags: OutputFlags = {},
): Promise<never> {
  const configFile = configFileFor(options);
  const root = configFile ? dirname(configFile) : resolve(".");
  const watched = new Set<string>();
  let changes = 0;
  let changed = Promise.withResolvers<void>();

  async function follow(folder: string): Promise<void> {
    if (watched.has(folder) || kindOf(folder) !== "folder") return;
    // An outside folder may be as large as the user's home.
    const recursive = folder === root;
    watched.add(folder);
    try {
      for await (const { kind, paths } of Deno.watchFs(folder, { recursive })) {
        const matters = (path: string) =>
          !NOISE.test(path.slice(folder.length)) &&
          !path.endsWith(TEMPORARY_SUFFIX);
        if (kind === "access" || !paths.some(matters)) continue;
        changes++;
        changed.resolve();
      }
    } catch (error) {
      printError(`Cannot watch ${folder}: ${(error as Error).message}`);
    }
  }

  void follow(root);
  let before: GenerateResult | undefined;
  while (true) {
    changed = Promise.withResolvers();
    const result = await generateWithProgress(options, flags);
    // An input may lie outside the project, as a linked resource or a shared type does.
    for (const input of result.inputs) {
      if (!isInside(root, input)) void follow(dirname(input));
    }
    if (!before || isNews(result, before)) {
      printResult(result, options, flags);
      if (!flags.quiet && !flags.json) printStatus("Watching for changes.");
    }
    before = result;
    await changed.promise;
    for (
      let waits = 0, seen = -1;
      seen !== changes && waits < MOST_WAITS;
      waits++
    ) {
      seen = changes;
      await new Promise((wake) => setTimeout(wake, QUIET_MS));
    }
  }
}

// Our own writes cause one more run, which has nothing to tell.
function isNews(result: GenerateResult, before: GenerateResult): boolean {
  return result.written.length > 0 || result.removed.length > 0 ||
    JSON.stringify(result.diagnostics) !== JSON.stringify(before.diagnostics);
}
