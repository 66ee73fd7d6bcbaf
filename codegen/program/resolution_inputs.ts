// Deno resolves imports in a process of its own, whose reads nobody sees. This
// records what else, besides the configs, its answers rest on.

import { basename, dirname, fromFileUrl, join } from "@std/path";
import { isInside } from "../base/paths.ts";
import { statOf } from "../base/read.ts";
import type { ProjectContext } from "../project/context.ts";
import type { DenoConfigs } from "./deno_configs.ts";
import type { ModuleGraph } from "./module_graph.ts";

const SLOPPY_IMPORTS = "DENO_UNSTABLE_SLOPPY_IMPORTS";
const VARIABLES = [
  "DENO_CONDITIONS",
  "DENO_NO_PACKAGE_JSON",
  "JSR_URL",
  "NPM_CONFIG_REGISTRY",
  SLOPPY_IMPORTS,
];

/** Records the environment, and the folders in which Deno guesses at file names. */
export function recordSurroundings(
  { project, inputs }: ProjectContext,
  configs: DenoConfigs,
  graph: ModuleGraph,
): void {
  const isSet = VARIABLES.filter((name) => inputs.variable(name));
  const guesses = isSet.includes(SLOPPY_IMPORTS) ||
    configs.chain.some(({ values }) =>
      [values.unstable].flat().includes("sloppy-imports")
    );
  for (const { written, url } of guesses ? graph.imports() : []) {
    if (!url.startsWith("file:")) continue;
    const path = fromFileUrl(url);
    const isExact = basename(written) === basename(path) &&
      inputs.kind(path) === "file";
    if (isExact || isInside(project.out, path)) continue;
    // `./a` may be a.ts or a/index.ts.
    const stem = /^index\./.test(basename(path)) ? dirname(path) : path;
    for (const folder of [stem, dirname(stem)]) {
      if (inputs.kind(folder) === "folder") inputs.list(folder);
    }
  }
}

/** Records what picks the versions of packages: the lock file, else the cached lists of versions. */
export async function recordVersions(
  { inputs }: ProjectContext,
  { lockFile }: DenoConfigs,
  graph: ModuleGraph,
): Promise<void> {
  const record = (path: string) =>
    inputs.kind(path) === "file" && inputs.bytes(path);
  if (lockFile && record(lockFile)) return;
  for (const [written, { specifier, local, npmPackage }] of graph.redirects()) {
    const folder = graph.packages.get(npmPackage ?? "")?.localPath;
    if (folder) record(join(dirname(folder), "registry.json"));
    const name = /^jsr:\/?(@[^@/]+\/[^@/]+)/.exec(written)?.[1];
    if (name && local) {
      const { pathname } = new URL(specifier);
      const prefix = pathname.slice(0, pathname.indexOf(name));
      const list = await cachedName(`${prefix}${name}/meta.json`);
      record(join(dirname(local), list));
    }
  }
}

/** Keeps the result out of the stamp where a file changed after Deno, asked at that time, may have read it. */
export async function distrustLateChanges(
  { inputs }: ProjectContext,
  askedAt: number,
): Promise<void> {
  for (const path of inputs.paths) {
    // Only a file that is old enough has a signature.
    if ((await inputs.fingerprint(path)).signature) continue;
    const { ctime, mtime } = statOf(path) ?? {};
    const changed = Math.max(Number(ctime ?? 0), Number(mtime ?? 0));
    if (askedAt < changed && changed <= Date.now()) inputs.markVolatile();
  }
}

/** The name under which Deno caches a download from a path. */
async function cachedName(path: string): Promise<string> {
  const bytes = new TextEncoder().encode(path);
  return [...new Uint8Array(await crypto.subtle.digest("SHA-256", bytes))]
    .map((byte) => byte.toString(16).padStart(2, "0")).join("");
}
