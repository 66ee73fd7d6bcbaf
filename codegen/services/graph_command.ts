import type { Command } from "commander";
import {
  addProjectFlags,
  type ProjectFlags,
  toProjectOptions,
} from "../cli/project_options.ts";
import { printDiagnostics } from "../cli/terminal.ts";
import { Diagnostics } from "../diagnostics.ts";
import { emitMermaid } from "./graph/mermaid.ts";
import { readLinks } from "./graph/read.ts";
import { readPrograms } from "./workspace.ts";

const MAY_USE_BUS =
  /\b(?:execute|notify|produce|handle|observe|events\b|on\b|extends|implements)|talaria/;

/** Defines `gen graph`. */
export function defineGraph(command: Command): void {
  addProjectFlags(command).action(async (flags: ProjectFlags) => {
    const diagnostics = new Diagnostics();
    const links = await readPrograms(
      toProjectOptions(flags),
      MAY_USE_BUS,
      diagnostics,
      readLinks,
    );
    printDiagnostics(diagnostics.all);
    console.log("%s", emitMermaid(links));
  });
}
