// Points a project at the copy of Talaria that is running.

import { join } from "@std/path";
import type { Diagnostics } from "../../base/diagnostics.ts";
import { relativePath, resolveUserPath } from "../../base/paths.ts";
import { kindOf } from "../../base/read.ts";
import { ConfigDraft } from "./config_draft.ts";
import { FROM_CACHE } from "./from_cache.ts";
import { PACKAGE, type RunningKit } from "./running_kit.ts";
import { foldersUpFrom, peek, type Site } from "./site.ts";

const ANY_NAME = String.raw`(?:@talaria/kit|@jsr/talaria__kit)(?:@\S+)?`;
const RUNS_GEN = new RegExp(`${ANY_NAME}/gen"`);
const IS_PLUGIN = new RegExp(`${ANY_NAME}/(?:lint|codegen/lint/mod\\.js)$`);
const NPM_NAME = /^npm:\/?(@?[^@]+)/;

/** The task that generates. */
export interface Task {
  readonly name: string;
  readonly usesCache: boolean;
}

/** Finds the task, or adds it. */
export function addTask(
  { config, manager }: Site,
  kit: RunningKit,
): Task {
  // `deno install` would lay another manager's node_modules out anew, with
  // other versions and no build scripts, and that manager would undo it.
  const usesCache = manager !== undefined && kit.from !== "npm";
  const plain = `deno run -A ${PACKAGE}/gen`;
  const command = usesCache
    ? `deno run -A ${FROM_CACHE} ${PACKAGE}/gen`
    : plain;
  const tasks = config.node.get("tasks");
  const set = (name: string, verb: string) => {
    const query = `$.tasks[${JSON.stringify(name)}]`;
    config.set(query, command, `${verb} the task ${name}`);
    return { name, usesCache };
  };

  for (const [name, { value, sourceText }] of tasks.entries()) {
    if (value === plain && usesCache) return set(name, "Changed");
    if (RUNS_GEN.test(sourceText)) {
      return { name, usesCache: sourceText.includes(FROM_CACHE) };
    }
  }
  // A task would hide the script of the same name.
  const scripts = peek(join(config.folder, "package.json"), "scripts");
  let name = "gen";
  while (tasks.get(name).exists || scripts?.get(name).exists) {
    name += ":talaria";
  }
  return set(name, "Added");
}

/** The file that takes the import. There is none for a map that cannot be edited. */
export function importMapOf(
  { config, top }: Site,
  diagnostics: Diagnostics,
): ConfigDraft | undefined {
  if (top.node.get("imports").get(PACKAGE).exists) return top;
  // Deno would drop a map of its own in favour of an `imports` key.
  const named = config.node.get("importMap").verbatim();
  if (named === undefined || config.node.get("imports").exists) return config;
  const file = resolveUserPath(config.folder, named);
  return kindOf(file) === "file"
    ? new ConfigDraft(file, diagnostics)
    : undefined;
}

/** Adds the import, or corrects one that names another npm package. */
export function addImport(
  map: ConfigDraft,
  { config, top }: Site,
  kit: RunningKit,
): void {
  const known = map.node.get("imports").get(PACKAGE).verbatim();
  const npmName = NPM_NAME.exec(known ?? "")?.[1];
  const isWrong = kit.from === "npm" && npmName === PACKAGE &&
    kit.name !== PACKAGE;
  if (known !== undefined && !isWrong) return;
  const summary = `${isWrong ? "Changed" : "Added"} the import ${PACKAGE}`;
  map.set(`$.imports['${PACKAGE}']`, kit.specifier, summary);
  if (map === config || map === top) return;
  // Only in a deno.json does a package's entry cover the paths below it.
  const prefix = `${kit.specifier.replace(":", ":/")}/`;
  map.set(`$.imports['${PACKAGE}/']`, prefix, summary);
}

/** Reports a package from a file, for which Deno would ask the registry instead. */
export function checkPackageOrigin(
  { top, isManual }: Site,
  kit: RunningKit,
): void {
  if (isManual || kit.from !== "npm" || kit.name !== PACKAGE) return;
  const names = kit.folder.split(/[\\/]/);
  if (!names.includes("node_modules") || names.includes(".deno")) return;
  top.node.get("nodeModulesDir").error({
    code: "init-failed",
    message:
      `Cannot use the ${PACKAGE} in node_modules: Deno would ask npm's registry for that name`,
    hint: 'Set "nodeModulesDir" to "manual", or run init from a clone.',
  });
}

/** Links a clone. */
export function addLink({ top }: Site, kit: RunningKit): void {
  if (kit.from !== "clone") return;
  const isLinked = top.node.get("links").items().some((link) =>
    isSameFolder(resolveUserPath(top.folder, link.verbatim() ?? ""), kit.folder)
  );
  if (isLinked) return;
  const path = relativePath(top.folder, kit.folder);
  top.set("$.links[^1]", path, `Added a link to ${path}`);
}

/** Whether the lint plugin is there, which shows that init has run before. */
export function hasPlugin({ node }: ConfigDraft): boolean {
  return node.get("lint").get("plugins").items().some((plugin) =>
    IS_PLUGIN.test(plugin.verbatim() ?? "")
  );
}

/** Adds the lint plugin. A member inherits its workspace's. */
export function addPlugin({ config, top }: Site, kit: RunningKit): void {
  if (hasPlugin(config) || top !== config && hasPlugin(top)) return;
  const plugin = pluginPath(config.folder, kit) ?? `${kit.specifier}/lint`;
  config.set("$.lint.plugins[^1]", plugin, "Added the lint plugin");
}

// `deno lint` takes a bare name for a path, whatever the import map says, and
// finds no `npm:` package that was installed from a file.
function pluginPath(project: string, kit: RunningKit): string | undefined {
  if (kit.from !== "npm") return undefined;
  // With pnpm the real folder has the version in its name, and this link has not.
  const folder = foldersUpFrom(project)
    .flatMap((above) =>
      [PACKAGE, kit.name].map((name) => join(above, "node_modules", name))
    )
    .find((candidate) => isSameFolder(candidate, kit.folder));
  return folder &&
    `./${relativePath(project, join(folder, "codegen/lint/mod.js"))}`;
}

function isSameFolder(left: string, right: string): boolean {
  return kindOf(left) === "folder" &&
    Deno.realPathSync(left) === Deno.realPathSync(right);
}
