import type { Command } from "commander";
import { Diagnostics } from "../base/diagnostics.ts";
import { emitMermaid } from "../messages/graph/mermaid.ts";
import { readLinks } from "../messages/graph/read.ts";
import { readPrograms } from "../program/workspace.ts";
import {
  addProjectFlags,
  type ProjectFlags,
  toProjectOptions,
} from "./project_options.ts";
import { printDiagnostics } from "./terminal.ts";

const MAY_USE_BUS =
  /\b(?:execute|notify|produce|handle|observe|events\b|on\b|extends|implements)|talaria/;

/** Defines `gen graph`. */
export function define(command: Command): void {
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
