import { join, relative } from "@std/path";
import { pack } from "../api/pack.ts";
import { CONFIG_NAMES } from "../base/glob.ts";
import { resolveUserPath } from "../base/paths.ts";
import { kindOf } from "../base/read.ts";
import type { DefineCommand } from "./commands.ts";
import {
  addProjectFlags,
  type ProjectFlags,
  toProjectOptions,
} from "./project_options.ts";
import { printDiagnostics, printStatus } from "./terminal.ts";

interface PackFlags extends ProjectFlags {
  readonly out?: string;
  readonly setVersion?: string;
  readonly allowSlowTypes?: boolean;
}

const MOST_NAMES = 3;

/** `gen pack [FOLDER]`. */
export const define: DefineCommand = (command) => {
  addProjectFlags(command)
    .argument("[folder]", "the member to pack, instead of the nearest project")
    .option("-o, --out <folder>", "write here instead of the member's dist")
    .option("--set-version <version>", "stamp this version")
    .option("--allow-slow-types", "accept exports that lack explicit types")
    .action(async (folder: string | undefined, flags: PackFlags) => {
      if (folder !== undefined && flags.config !== undefined) {
        command.error("error: give either a folder or --config");
      }
      const result = await pack({
        ...toProjectOptions(flags),
        config: folder === undefined ? flags.config : configIn(folder),
        out: flags.out,
        version: flags.setVersion,
        allowSlowTypes: flags.allowSlowTypes,
      });
      printDiagnostics(result.warnings);
      if (flags.quiet) return;
      printFew("Inlined", result.inlined);
      printFew(
        "Depends on",
        Object.entries(result.dependencies).map((entry) => entry.join(" ")),
      );
      printStatus(`Staged ${relative(Deno.cwd(), result.folder)}`);
      printStatus(`Wrote ${relative(Deno.cwd(), result.tarball)}`);
    });
};

function printFew(label: string, names: readonly string[]): void {
  if (names.length === 0) return;
  const rest = names.length - MOST_NAMES;
  const shown = names.slice(0, MOST_NAMES).join(", ");
  printStatus(`${label} ${shown}${rest > 0 ? ` and ${rest} more` : ""}`);
}

// A mistyped folder must not lead to the project above it.
function configIn(folder: string): string {
  const path = resolveUserPath(".", folder);
  if (kindOf(path) === "file") return path;
  const files = CONFIG_NAMES.map((name) => join(path, name));
  return files.find(kindOf) ?? files[0];
}
