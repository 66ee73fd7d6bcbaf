import type { Command } from "commander";
import { formatPlace } from "../base/diagnostics.ts";
import { relativePath } from "../base/paths.ts";
import { counted } from "../base/wording.ts";
import { type Analysis, analyze, type Reported } from "../lint/analyze.ts";
import {
  addProjectFlags,
  type ProjectFlags,
  toProjectOptions,
} from "./project_options.ts";
import { printDiagnostics, printStatus } from "./terminal.ts";

interface AnalyzeFlags extends ProjectFlags {
  readonly fix?: boolean;
  readonly json?: boolean;
}

/** Defines `gen analyze`. */
export function define(command: Command): void {
  addProjectFlags(command)
    .option("--fix", "apply the fixes that are mechanical")
    .option("--json", "print the findings as JSON")
    .action(async (flags: AnalyzeFlags) => {
      const result = await analyze(toProjectOptions(flags), Boolean(flags.fix));
      if (flags.json) printJson(result);
      else printText(result, Boolean(flags.quiet));
      if (result.findings.some(({ severity }) => severity === "error")) {
        Deno.exitCode = 1;
      }
    });
}

function printJson({ findings, fixed }: Analysis): void {
  const shorten = (list: readonly Reported[]) =>
    list.map((each) => ({
      ...each,
      file: relativePath(Deno.cwd(), each.file),
    }));
  const result = { findings: shorten(findings), fixed: shorten(fixed) };
  console.log("%s", JSON.stringify(result, null, 2));
}

function printText({ findings, fixed }: Analysis, quiet: boolean): void {
  printDiagnostics(findings, { hasJson: true });
  if (quiet) return;
  for (const each of fixed) {
    printStatus(`Fixed ${formatPlace(each, Deno.cwd())} ${each.code}`);
  }
  const fixable = findings.filter(({ fixable }) => fixable).length;
  printStatus(
    `${counted(findings.length, "finding")}${
      fixable > 0 ? `, of which --fix mends ${fixable}` : ""
    }${fixed.length > 0 ? `; ${fixed.length} fixed` : ""}.`,
  );
}
