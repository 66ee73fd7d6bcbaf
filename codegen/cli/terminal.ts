import {
  type Diagnostic,
  formatDiagnostic,
  printable,
} from "../base/diagnostics.ts";

const COLOURS = { error: 31, warning: 33 };
// Each takes two lines or, wrapped, three.
const MOST_OF_ONE_CODE = 8;

/**
 * Prints diagnostics to standard error, with paths from the current folder.
 * Past a screenful of one code it counts the rest, and errors come first.
 * `hasJson` is for a command whose `--json` lists them all.
 */
export function printDiagnostics(
  diagnostics: readonly Diagnostic[],
  { hasJson = false } = {},
): void {
  const paint = (severity: Diagnostic["severity"]) =>
    Deno.noColor || !Deno.stderr.isTerminal()
      ? severity
      : `\x1b[${COLOURS[severity]}m${severity}\x1b[0m`;
  const byCode = Map.groupBy(diagnostics, ({ code }) => code);
  const isError = ({ severity }: Diagnostic) => Number(severity === "error");
  const shown = new Set(
    [...byCode.values()].flatMap((same) =>
      same.sort((left, right) => isError(right) - isError(left))
        .slice(0, MOST_OF_ONE_CODE)
    ),
  );
  for (const diagnostic of diagnostics.filter((each) => shown.has(each))) {
    printError(formatDiagnostic(diagnostic, Deno.cwd(), paint));
  }
  for (const [code, { length }] of byCode) {
    if (length <= MOST_OF_ONE_CODE) continue;
    const advice = hasJson ? "; --json lists all" : "";
    printError(`${length - MOST_OF_ONE_CODE} more of ${code}${advice}.`);
  }
}

/** Prints a status line to standard output, with control characters made visible. */
export function printStatus(line: string): void {
  console.log("%s", printable(line));
}

/** Prints to standard error. */
export function printError(text: string): void {
  console.error("%s", text);
}
