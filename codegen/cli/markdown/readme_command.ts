import { type Command, Option } from "commander";
import { Diagnostics, startOf } from "../../base/diagnostics.ts";
import { resolveUserPath } from "../../base/paths.ts";
import { workplaceIn } from "../../tasks/markdown/disk.ts";
import {
  projectReadmeSettings,
  readmePath,
} from "../../tasks/markdown/project_readme.ts";
import { buildReadme } from "../../tasks/markdown/readme/build.ts";
import {
  addMarkdownFlags,
  deliver,
  type MarkdownFlags,
  surroundings,
  widened,
} from "./command_support.ts";

interface ReadmeFlags extends MarkdownFlags {
  readonly repository?: string;
  readonly ref?: string;
  readonly stdout?: boolean;
}

/** Defines `gen readme`. */
export function define(command: Command): void {
  addMarkdownFlags(command, "write this file instead of the config's")
    .argument("[file]", "the readme to start from")
    .option("--repository <url>", "the repository's https or ssh address")
    .option("--ref <ref>", "the branch, tag or commit to link to")
    .addOption(
      new Option("--stdout", "print the result, and write nothing")
        .conflicts("out"),
    )
    .action(runReadme);
}

async function runReadme(
  file: string | undefined,
  flags: ReadmeFlags,
): Promise<void> {
  const cwd = Deno.cwd();
  const diagnostics = new Diagnostics();
  const { context, config } = surroundings(flags, diagnostics);
  const workplace = workplaceIn(context?.project.root ?? cwd, diagnostics);
  const settings = projectReadmeSettings(config, workplace, context);
  const source = file && resolveUserPath(cwd, file);
  const readme = await diagnostics.attemptAsync(() =>
    buildReadme({
      ...settings,
      source: source
        ? { value: source, place: startOf(source) }
        : settings.source,
      repository: flags.repository
        ? { value: flags.repository, place: startOf("<--repository>") }
        : settings.repository,
      ref: flags.ref || settings.ref,
      access: widened(settings.access, flags),
    }, workplace)
  );
  const path = flags.out
    ? resolveUserPath(cwd, flags.out)
    : context && !flags.stdout
    ? diagnostics.attempt(() => readmePath(context.project, settings))
    : undefined;
  deliver(readme?.text, path, flags, diagnostics);
}
