import { relative } from "@std/path";
import { type Command, InvalidArgumentError } from "commander";
import { GENERATORS } from "../../api/generators.ts";
import type { Diagnostics } from "../../base/diagnostics.ts";
import { isMarkdown } from "../../base/marker.ts";
import { findConfigFile } from "../../project/config_file.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import { openProject } from "../../project/project.ts";
import { contextFactory } from "../../run/context.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import {
  type Access,
  DEFAULT_LIMITS,
} from "../../tasks/markdown/include/settings.ts";
import { optionsNode } from "../../tasks/markdown/options_node.ts";
import { writeOutput } from "../../tasks/markdown/output.ts";
import {
  addProjectFlags,
  type ProjectFlags,
  toProjectOptions,
} from "../project_options.ts";
import { printDiagnostics, printStatus } from "../terminal.ts";

/** The flags that `gen include` and `gen readme` share. */
export interface MarkdownFlags extends ProjectFlags {
  readonly remote?: boolean;
  readonly allowOutside?: boolean;
  readonly out?: string;
}

/** Adds those flags. */
export function addMarkdownFlags(command: Command, outHelp: string): Command {
  return addProjectFlags(command)
    .option("-o, --out <file>", outHelp, markdownName)
    .option("--remote", "enable http(s) sources")
    .option("--allow-outside", "allow files outside the repository");
}

/** The project that the command runs in, and its `talaria` section. Both are optional. */
export function surroundings(
  flags: ProjectFlags,
  diagnostics: Diagnostics,
): { context?: GeneratorContext; config: ConfigNode } {
  if (flags.config === undefined && !findConfigFile(Deno.cwd())) {
    return { config: optionsNode({}, diagnostics) };
  }
  const project = openProject(toProjectOptions(flags), diagnostics);
  const context = contextFactory(project, GENERATORS)(diagnostics);
  return { context, config: context.config };
}

/** What the config or the flags allow. */
export function widened(access: Access, flags: MarkdownFlags): Access {
  return {
    allowOutside: access.allowOutside || flags.allowOutside === true,
    remote: access.remote ?? (flags.remote ? DEFAULT_LIMITS : undefined),
  };
}

/** Ends a command that made one text: into a generated file, else to standard output. */
export function deliver(
  text: string | undefined,
  path: string | undefined,
  { quiet }: ProjectFlags,
  diagnostics: Diagnostics,
): void {
  diagnostics.throwIfErrors();
  printDiagnostics(diagnostics.all);
  if (path === undefined) return console.log("%s", text!.replace(/\n$/, ""));
  const isNew = writeOutput(path, text!);
  const name = relative(Deno.cwd(), path);
  if (!quiet) printStatus(isNew ? `Wrote ${name}` : `${name} is up to date.`);
}

function markdownName(name: string): string {
  if (isMarkdown(name)) return name;
  throw new InvalidArgumentError("The name must end in .md or .markdown.");
}
