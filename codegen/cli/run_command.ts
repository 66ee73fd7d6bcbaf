import { InputError } from "../base/diagnostics.ts";
import { runGenerate } from "./run_generate.ts";
import { printDiagnostics, printError } from "./terminal.ts";

/** Runs the command that the arguments name, and reports bad input. */
export async function runCommand(args: string[]): Promise<void> {
  try {
    // The plain run is the frequent one, and has no arguments to load a reader for.
    if (args.length === 0) await runGenerate({});
    else await (await import("./parse_arguments.ts")).parseAndRun(args);
  } catch (error) {
    if (error instanceof InputError) printDiagnostics(error.diagnostics);
    else if (error instanceof Deno.errors.NotCapable) {
      printError(`error: ${error.message}`);
    } else throw error;
    Deno.exitCode = 1;
  }
}
