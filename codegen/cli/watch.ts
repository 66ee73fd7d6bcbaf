import { dirname, resolve } from "@std/path";
import { TEMPORARY_SUFFIX } from "../base/marker.ts";
import { isInside } from "../base/paths.ts";
import { kindOf } from "../base/read.ts";
import { configFileFor } from "../project/config_file.ts";
import type {
  GenerateOptions,
  GenerateResult,
  RunOptions,
} from "../run/result.ts";
import {
  generateWithProgress,
  type OutputFlags,
  printResult,
} from "./run_generate.ts";
import { printError, printStatus } from "./terminal.ts";

// Editors save in several steps; one run should serve them all.
const QUIET_MS = 10;
const MOST_WAITS = 30;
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
    // The run that led here read it before anything watched it.
    if (!recursive) changed.resolve();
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

  async function quiet(): Promise<void> {
    for (let waits = 0; waits < MOST_WAITS; waits++) {
      const seen = changes;
      await new Promise((wake) => setTimeout(wake, QUIET_MS));
      if (changes === seen) return;
    }
  }

  void follow(root);
  let before: GenerateResult | undefined;
  while (true) {
    changed = Promise.withResolvers();
    // The first run builds the program even where it need not, so that the first edit is quick.
    const run: RunOptions = { ...options, isEager: !before };
    const result = await generateWithProgress(run, flags);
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
    await quiet();
  }
}

// Our own writes cause one more run, which has nothing to tell.
function isNews(result: GenerateResult, before: GenerateResult): boolean {
  return result.written.length > 0 || result.removed.length > 0 ||
    JSON.stringify(result.diagnostics) !== JSON.stringify(before.diagnostics);
}
