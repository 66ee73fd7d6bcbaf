import {
  type Diagnostic,
  formatDiagnostic,
  printable,
} from "../base/diagnostics.ts";

const COLOURS = { error: 31, warning: 33 };

/** Prints diagnostics to standard error, with paths from the current folder. */
export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const paint = (severity: Diagnostic["severity"]) =>
    Deno.noColor || !Deno.stderr.isTerminal()
      ? severity
      : `\x1b[${COLOURS[severity]}m${severity}\x1b[0m`;
  for (const diagnostic of diagnostics) {
    printError(formatDiagnostic(diagnostic, Deno.cwd(), paint));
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
