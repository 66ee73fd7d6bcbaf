import { assertRejects } from "@std/assert";
import { cpSync } from "node:fs";
import { relative } from "@std/path";
import { InputError, pack } from "@talaria/kit/tasks";
import {
  Folder,
  REPOSITORY,
  run,
  succeeded,
} from "../../../support/project.ts";

/**
 * The checkout's lock. A staged folder has other imports, so Deno resolves what
 * is left in its lock anew, and on a first run asks the registry about each
 * package. With its own `workspace` section, all but those in use drop out.
 */
export const PACK_LOCK = Deno.readTextFileSync(`${REPOSITORY}/tests/deno.lock`);

/** A deno.json for a member named `@acme/<name>`. */
export function member(name, config) {
  return {
    name: `@acme/${name}`,
    version: "1.0.0",
    license: "MIT",
    exports: "./mod.ts",
    ...config,
  };
}

/** A workspace of the folders that have a config. It starts from the checkout's lock. */
export function workspace(files, config) {
  const named = Object.keys(files).flatMap((name) =>
    /^([^/]+)\/(?:deno|package)\.json$/.exec(name)?.[1] ?? []
  );
  return new Folder({
    "deno.json": { workspace: [...new Set(named)], ...config },
    "deno.lock": PACK_LOCK,
    ...files,
  });
}

/** Diagnostics as `file:line code`. */
export function brief(folder, diagnostics) {
  return diagnostics.map(({ file, line, code }) =>
    `${relative(folder.root, file).replaceAll("\\", "/")}:${line} ${code}`
  );
}

/** The problems for which packing `app` is refused. */
export async function refusal(folder, options) {
  const { diagnostics } = await assertRejects(
    () => pack({ cwd: folder.path("app"), ...options }),
    InputError,
  );
  return brief(folder, diagnostics);
}

/** A tarball as the system's `tar` unpacks it, with the `names` of its files. */
export async function unpacked(tarball) {
  const folder = new Folder();
  const { stdout } = succeeded(
    await run("tar", ["-xvpzf", tarball, "--strip-components=1"], {
      cwd: folder.root,
    }),
  );
  const names = stdout.trim().split(/\r?\n/).map((name) => name.slice(8))
    .sort();
  return Object.assign(folder, {
    names,
    manifest: JSON.parse(folder.read("package.json")),
  });
}

/**
 * A project into which npm has installed a tarball. It holds the `provided`
 * folders as packages already, so npm needs no registry, and shares no cache.
 */
export async function installed(tarball, provided) {
  const project = new Folder();
  const dependencies = {};
  for (const [name, folder] of Object.entries(provided)) {
    cpSync(folder, project.path("node_modules", name), { recursive: true });
    // npm fetches a package anew whose commands it does not find linked.
    const manifest = `node_modules/${name}/package.json`;
    project.write({
      [manifest]: { ...JSON.parse(project.read(manifest)), bin: undefined },
    });
    dependencies[name] = "*";
  }
  project.write({ "package.json": { type: "module", dependencies } });
  succeeded(
    await run("npm", [
      "install",
      "--offline",
      `--cache=${project.path(".cache")}`,
      "--no-audit",
      "--no-fund",
      "--no-update-notifier",
      tarball,
    ], { cwd: project.root }),
  );
  return project;
}
