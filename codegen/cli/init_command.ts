import { fromFileUrl, resolve } from "@std/path";
import { Diagnostics } from "../base/diagnostics.ts";
import { relativePath, resolveUserPath } from "../base/paths.ts";
import { VERSION } from "../base/version.ts";
import { writeFiles } from "../base/write.ts";
import { findConfigFile } from "../project/config_file.ts";
import type { ConfigNode } from "../project/config_node.ts";
import { openProject, type Project } from "../project/project.ts";
import { jsonPoke } from "../tasks/json/json_poke.ts";
import type { DefineCommand } from "./commands.ts";
import type { ProjectFlags } from "./project_options.ts";
import { printStatus } from "./terminal.ts";

const PACKAGE = "@talaria/kit";
const IS_TARBALL = import.meta.url.includes("/node_modules/");
// Any release of this line will do, so that a linked clone can move within it.
const RANGE = `^${VERSION.replace(/\d+$/, "0")}`;
const SPECIFIER = IS_TARBALL ? `npm:${PACKAGE}` : `jsr:${PACKAGE}@${RANGE}`;
const PLUGIN_PRESENT =
  /@talaria\/kit(?:@\S+)?\/(?:lint|codegen\/lint\/mod\.js)$/;

interface Addition {
  readonly what: string;
  readonly query: string;
  readonly value: string;
}

/** `gen init`. It adds what is missing, and replaces nothing. */
export const define: DefineCommand = (command) => {
  command
    .option(
      "-c, --config <file>",
      "use this config instead of the nearest deno.json",
    )
    .option("-q, --quiet", "print only problems")
    .action(({ config, quiet }: ProjectFlags) => {
      if (config === undefined && !findConfigFile(Deno.cwd())) {
        writeFiles([{ path: resolve("deno.json"), content: "{}\n" }]);
        if (!quiet) printStatus("Created deno.json");
      }
      const diagnostics = new Diagnostics();
      const project = openProject({ config }, new Diagnostics());
      const manifest = project.manifest(diagnostics);
      const task = taskFor(manifest.get("tasks"));
      const additions = [
        ...task.additions,
        ...installationOf(project, manifest),
        ...pluginFor(project, manifest.get("lint").get("plugins")),
      ];
      diagnostics.throwIfErrors();

      let { text } = project.source;
      for (const { query, value } of additions) {
        text =
          jsonPoke({ text }, query, JSON.stringify(value), { raw: true }).text;
      }
      if (additions.length > 0) {
        writeFiles([{
          path: project.configFile,
          content: project.source.encode(text),
        }]);
      }
      if (quiet) return;
      for (const { what } of additions) printStatus(`Added ${what}`);
      printStatus(`Ready: run \`deno task ${task.name}\`.`);
    });
};

function taskFor(tasks: ConfigNode): { name: string; additions: Addition[] } {
  const [known] =
    tasks.entries().find(([, task]) =>
      /@talaria\/kit(?:@\S+)?\/gen"/.test(task.sourceText)
    ) ?? [];
  if (known !== undefined) return { name: known, additions: [] };
  let name = "gen";
  while (tasks.get(name).exists) name += ":talaria";
  const value = `deno run -A ${PACKAGE}/gen`;
  return {
    name,
    additions: [{
      what: `the task ${name}`,
      query: `$.tasks['${name}']`,
      value,
    }],
  };
}

/** Points the project at the copy of Talaria that is running. */
function installationOf({ root }: Project, manifest: ConfigNode): Addition[] {
  const additions: Addition[] = [];
  const imports = manifest.get("imports");
  if (manifest.get("importMap").exists) {
    // Deno would drop that map in favour of an `imports` key.
    printStatus(`Add "${PACKAGE}": "${SPECIFIER}" to your import map.`);
  } else if (!imports.get(PACKAGE).exists) {
    additions.push({
      what: `the import ${PACKAGE}`,
      query: `$.imports['${PACKAGE}']`,
      value: SPECIFIER,
    });
  }
  if (IS_TARBALL || !import.meta.url.startsWith("file:")) return additions;

  const clone = resolveUserPath(fromFileUrl(import.meta.url), "../../..");
  const links = manifest.get("links").items().map((link) =>
    resolveUserPath(root, link.verbatim() ?? "")
  );
  if (links.includes(clone)) return additions;
  const value = relativePath(root, clone);
  return [...additions, {
    what: `a link to ${value}`,
    query: "$.links[^1]",
    value,
  }];
}

function pluginFor({ root }: Project, plugins: ConfigNode): Addition[] {
  if (
    plugins.items().some((plugin) =>
      PLUGIN_PRESENT.test(plugin.verbatim() ?? "")
    )
  ) return [];
  // `deno lint` takes a bare name for a path, whatever the import map says, and
  // finds no `npm:` package that was installed from a file.
  const value = IS_TARBALL
    ? `./${
      relativePath(
        root,
        resolveUserPath(fromFileUrl(import.meta.url), "../../lint/mod.js"),
      )
    }`
    : `${SPECIFIER}/lint`;
  return [{ what: "the lint plugin", query: "$.lint.plugins[^1]", value }];
}
