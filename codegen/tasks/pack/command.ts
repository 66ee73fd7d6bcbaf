import { join, relative } from "@std/path";
import type { DefineCommand } from "../../cli/commands.ts";
import {
  addProjectFlags,
  type ProjectFlags,
  toProjectOptions,
} from "../../cli/project_options.ts";
import { printDiagnostics, printStatus } from "../../cli/terminal.ts";
import { CONFIG_NAMES } from "../../io/glob.ts";
import { resolveUserPath } from "../../io/paths.ts";
import { kindOf } from "../../io/read.ts";
import { pack } from "./pack.ts";

interface PackFlags extends ProjectFlags {
  readonly out?: string;
  readonly setVersion?: string;
  readonly allowSlowTypes?: boolean;
}

/** `gen pack [FOLDER]`. */
export const definePack: DefineCommand = (command) => {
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
      if (result.inlined.length > 0) {
        printStatus(`Inlined ${result.inlined.join(", ")}`);
      }
      for (const [name, range] of Object.entries(result.dependencies)) {
        printStatus(`Depends on ${name} ${range}`);
      }
      printStatus(`Staged ${relative(Deno.cwd(), result.folder)}`);
      printStatus(`Wrote ${relative(Deno.cwd(), result.tarball)}`);
    });
};

// A mistyped folder must not lead to the project above it.
function configIn(folder: string): string {
  const files = CONFIG_NAMES.map((name) =>
    join(resolveUserPath(".", folder), name)
  );
  return files.find(kindOf) ?? files[0];
}
