import { isAbsolute, relative } from "@std/path";
import { generate } from "../api/generate.ts";
import { relativePath } from "../base/paths.ts";
import { counted } from "../base/wording.ts";
import type { GenerateOptions, GenerateResult } from "../run/result.ts";
import { printDiagnostics, printError, printStatus } from "./terminal.ts";

const PROGRESS_AFTER_MS = 1000;
const MOST_FILES_NAMED = 8;

/** How much to print, and in what form. */
export interface OutputFlags {
  readonly quiet?: boolean;
  readonly json?: boolean;
}

/** Generates once, prints the outcome and sets the exit status. */
export async function runGenerate(
  options: GenerateOptions,
  flags: OutputFlags = {},
): Promise<void> {
  const result = await generateWithProgress(options, flags);
  printResult(result, options, flags);
  if (!result.ok) Deno.exitCode = 1;
}

/** Generates, naming each step once the run has turned out to be long. */
export async function generateWithProgress(
  options: GenerateOptions,
  { quiet, json }: OutputFlags,
): Promise<GenerateResult> {
  if (quiet || json) return await generate(options);
  const started = performance.now();
  let unshown: string | undefined;
  const show = () => {
    if (unshown) printError(`${unshown}...`);
    unshown = undefined;
  };
  const timer = setTimeout(show, PROGRESS_AFTER_MS);
  try {
    return await generate({
      ...options,
      onProgress(step) {
        unshown = step;
        if (performance.now() - started >= PROGRESS_AFTER_MS) show();
      },
    });
  } finally {
    clearTimeout(timer);
  }
}

/** Prints the diagnostics and, unless quiet, a short summary. */
export function printResult(
  result: GenerateResult,
  { check, clean }: GenerateOptions,
  { quiet, json }: OutputFlags,
): void {
  if (json) return printJson(result);
  const { diagnostics, written, unchanged, removed, notes } = result;
  printDiagnostics(diagnostics, { hasJson: true });
  if (quiet) return;
  const errors =
    diagnostics.filter(({ severity }) => severity === "error").length;
  const warnings = diagnostics.length > errors
    ? `, ${counted(diagnostics.length - errors, "warning")}`
    : "";
  if (errors > 0) {
    return printError(
      `${counted(errors, "error")}${warnings}. No file was changed.`,
    );
  }

  notes.forEach(printStatus);
  printFiles("Wrote", written);
  printFiles("Removed", removed);
  if (clean) return printStatus(`${counted(removed.length, "file")} removed.`);
  if (check) {
    return printStatus(
      `${counted(unchanged.length, "file")} up to date${warnings}.`,
    );
  }
  printStatus(
    `${written.length} written, ${unchanged.length} unchanged, ${removed.length} removed${warnings}.`,
  );
}

/** One line for each run, so that a reader of `--watch` can tell them apart. */
function printJson(result: GenerateResult): void {
  const { ok, diagnostics, written, unchanged, removed, notes } = result;
  const short = (file: string) =>
    isAbsolute(file) ? relativePath(Deno.cwd(), file) : file;
  const printed = {
    ok,
    diagnostics: diagnostics.map((each) => ({
      ...each,
      file: short(each.file),
    })),
    written: written.map(short),
    unchanged: unchanged.map(short),
    removed: removed.map(short),
    notes,
  };
  console.log("%s", JSON.stringify(printed));
}

function printFiles(verb: string, paths: readonly string[]): void {
  for (const path of paths.slice(0, MOST_FILES_NAMED)) {
    printStatus(`${verb} ${relative(Deno.cwd(), path)}`);
  }
  if (paths.length > MOST_FILES_NAMED) {
    printStatus(`${verb} ${paths.length - MOST_FILES_NAMED} more`);
  }
}
