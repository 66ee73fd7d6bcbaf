import { dirname, resolve } from "@std/path";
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
import { printStatus } from "./terminal.ts";
import { WatchedFolders } from "./watched_folders.ts";

// Editors save in several steps; one run should serve them all.
const QUIET_MS = 5;
const MOST_WAIT_MS = 300;

/** Generates now and after every change, until the process is stopped. */
export async function watch(
  options: GenerateOptions,
  flags: OutputFlags = {},
): Promise<never> {
  const configFile = configFileFor(options);
  const root = configFile ? dirname(configFile) : resolve(".");
  let changedAt = 0;
  let changed = Promise.withResolvers<void>();

  async function quiet(): Promise<void> {
    const latest = performance.now() + MOST_WAIT_MS;
    while (true) {
      const left = Math.min(changedAt + QUIET_MS, latest) - performance.now();
      if (left <= 0) return;
      await new Promise((wake) => setTimeout(wake, Math.ceil(left)));
    }
  }

  const folders = new WatchedFolders(root, () => {
    changedAt = performance.now();
    changed.resolve();
  });
  await folders.addRepository();
  let before: GenerateResult | undefined;
  while (true) {
    changed = Promise.withResolvers();
    // The first run builds the program even where it need not, so that the first edit is quick.
    const run: RunOptions = { ...options, isEager: !before };
    const result = await generateWithProgress(run, flags);
    folders.add(result.inputs);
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
