// What Deno makes of a project's surroundings: its workspace and its node_modules.

import { dirname, join, resolve } from "@std/path";
import { Diagnostics } from "../../base/diagnostics.ts";
import { CONFIG_NAMES, findFiles } from "../../base/glob.ts";
import { isInside } from "../../base/paths.ts";
import { kindOf } from "../../base/read.ts";
import { configFileIn, findConfigFile } from "../../project/config_file.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import { ConfigDraft } from "./config_draft.ts";

const PACKAGE_JSON = "package.json";

const MANAGER_FILES = {
  "pnpm-lock.yaml": "pnpm",
  "pnpm-workspace.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
  "npm-shrinkwrap.json": "npm",
  "node_modules/.modules.yaml": "pnpm",
  "node_modules/.package-lock.json": "npm",
};

/** A project, as Deno sees it. */
export interface Site {
  readonly config: ConfigDraft;
  /** The workspace's config, or else `config`. Deno heeds `links` only there. */
  readonly top: ConfigDraft;
  /** Whether Deno takes npm packages from node_modules, and installs none by itself. */
  readonly isManual: boolean;
  /** The package manager, other than Deno, that fills that folder. */
  readonly manager: string | undefined;
}

/** The nearest config, unless a package.json is nearer. It may not exist yet. */
export function configFileToSetUp(): string {
  const cwd = resolve(".");
  const found = findConfigFile(cwd);
  if (found === undefined) return join(cwd, "deno.json");
  const nearer = foldersUpFrom(cwd).find((folder) =>
    !isInside(folder, found) && hasFile(folder, PACKAGE_JSON)
  );
  return nearer === undefined ? found : join(nearer, "deno.json");
}

/** Reads the configs that bear on the project of this one. */
export function readSite(file: string, diagnostics: Diagnostics): Site {
  const config = new ConfigDraft(file, diagnostics);
  const top = workspaceOf(config, diagnostics) ?? config;
  const mode = top.node.get("nodeModulesDir");
  const isManual = mode.exists
    ? mode.value === "manual"
    : hasFile(top.folder, PACKAGE_JSON);
  const manager = isManual ? managerOf(top.folder) : undefined;
  return { config, top, isManual, manager };
}

/** A folder, and each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

/** A key of a file that is not ours to find fault with. */
export function peek(file: string, key: string): ConfigNode | undefined {
  const ignored = new Diagnostics();
  return ignored.attempt(() => new ConfigDraft(file, ignored))?.node.get(key);
}

function workspaceOf(
  { folder: member, node }: ConfigDraft,
  diagnostics: Diagnostics,
): ConfigDraft | undefined {
  if (node.get("workspace").exists) return undefined;
  for (const folder of foldersUpFrom(member).slice(1)) {
    const file = configFileIn(folder) ?? join(folder, "deno.json");
    const members = [
      ...membersIn(peek(file, "workspace"), "members"),
      ...membersIn(peek(join(folder, PACKAGE_JSON), "workspaces"), "packages"),
    ];
    const patterns = members.flatMap((pattern) =>
      pattern.startsWith("!")
        ? [pattern]
        : CONFIG_NAMES.map((name) => `${pattern.replace(/\/+$/, "")}/${name}`)
    );
    const found = findFiles(folder, patterns);
    if (found.some(({ path }) => dirname(path) === member)) {
      return new ConfigDraft(file, diagnostics);
    }
  }
}

function membersIn(node: ConfigNode | undefined, key: string): string[] {
  return (node?.type === "object" ? node.get(key) : node)?.strings() ?? [];
}

function managerOf(top: string): string | undefined {
  if (kindOf(join(top, "node_modules/.deno"))) return undefined;
  const files = Object.entries(MANAGER_FILES);
  const managerIn = (folder: string) =>
    files.find(([name]) => hasFile(folder, name))?.[1];
  // Deno takes a member of pnpm's kind of workspace for a project of its own.
  const isPnpmMember = foldersUpFrom(top).some((folder) =>
    hasFile(folder, "pnpm-workspace.yaml")
  );
  return managerIn(top) ?? (isPnpmMember ? "pnpm" : undefined);
}

function hasFile(folder: string, name: string): boolean {
  return kindOf(join(folder, name)) === "file";
}
