import { dirname, relative } from "@std/path";
import { type Command, Option } from "commander";
import { Diagnostics, startOf } from "../../base/diagnostics.ts";
import { relativePath, resolveUserPath } from "../../base/paths.ts";
import { counted } from "../../base/wording.ts";
import { writeFiles } from "../../base/write.ts";
import { workplaceIn } from "../../tasks/markdown/disk.ts";
import { Expander } from "../../tasks/markdown/include/expander.ts";
import {
  changesIn,
  defaultFiles,
  fillFiles,
  selectFiles,
} from "../../tasks/markdown/include/files.ts";
import { readIncludeSettings } from "../../tasks/markdown/include/settings.ts";
import { printDiagnostics, printStatus } from "../terminal.ts";
import {
  addMarkdownFlags,
  deliver,
  type MarkdownFlags,
  surroundings,
  widened,
} from "./command_support.ts";

interface IncludeFlags extends MarkdownFlags {
  readonly exclude?: string[];
  readonly flatten?: boolean;
  readonly check?: boolean;
}

/** Defines `gen include`. */
export function define(command: Command): void {
  addMarkdownFlags(command, "write the flattened copy to this file")
    .argument("[files...]", "files, folders or globs; by default all .md files")
    .option(
      "--exclude <glob>",
      "leave these files alone; may be repeated",
      (glob: string, earlier: string[] = []) => [...earlier, glob],
    )
    .option("--flatten", "print a copy of one file, without markers")
    .addOption(
      new Option("--check", "write nothing; fail where a file is stale")
        .conflicts(["flatten", "out"]),
    )
    .action(async (files: string[], flags: IncludeFlags) => {
      if (!flags.flatten && !flags.out) return await fill(files, flags);
      if (files.length !== 1) {
        command.error("error: a flattened copy is made of exactly one file");
      }
      await flatten(files[0], flags);
    });
}

function open(flags: IncludeFlags) {
  const diagnostics = new Diagnostics();
  const { context, config } = surroundings(flags, diagnostics);
  const settings = readIncludeSettings(config.get("include"));
  const folder = context?.project.root ?? Deno.cwd();
  const workplace = workplaceIn(folder, diagnostics);
  const expander = new Expander(workplace, widened(settings.access, flags));
  return { diagnostics, context, settings, workplace, expander };
}

async function flatten(file: string, flags: IncludeFlags): Promise<void> {
  const { diagnostics, expander } = open(flags);
  const source = resolveUserPath(Deno.cwd(), file);
  const out = flags.out && resolveUserPath(Deno.cwd(), flags.out);
  const text = await diagnostics.attemptAsync(() =>
    expander.copyOf(source, dirname(out ?? source))
  );
  deliver(text, out, flags, diagnostics);
}

async function fill(patterns: string[], flags: IncludeFlags): Promise<void> {
  const { diagnostics, context, settings, workplace, expander } = open(flags);
  // Arguments start at the current folder, and the config's globs at its own.
  const fromProject = (pattern: string) =>
    pattern.replace(
      /(?<=^!?)[^!].*/s,
      (path) =>
        relativePath(workplace.folder, resolveUserPath(Deno.cwd(), path)) ||
        ".",
    );
  const named = patterns.length > 0
    ? patterns.map(fromProject)
    : settings.files;
  const exclude = [
    ...settings.exclude,
    ...flags.exclude?.map(fromProject) ?? [],
  ];
  const paths = named
    ? selectFiles(named, exclude, workplace)
    : await defaultFiles(exclude, workplace, context?.excludes());
  const stale = changesIn(await fillFiles(paths, expander, workplace));
  for (const { path } of flags.check ? stale : []) {
    diagnostics.error(startOf(path), {
      code: "output-stale",
      message: "The file is stale",
      hint: "Run `deno task gen include`.",
    });
  }
  diagnostics.throwIfErrors();
  writeFiles(stale);
  printDiagnostics(diagnostics.all);
  if (flags.quiet) return;
  for (const { path } of stale) {
    printStatus(`Wrote ${relative(Deno.cwd(), path)}`);
  }
  printStatus(
    `${counted(stale.length, "file")} written, ${
      paths.length - stale.length
    } unchanged.`,
  );
}
