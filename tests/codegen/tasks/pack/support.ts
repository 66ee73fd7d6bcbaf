import { assertRejects } from "@std/assert";
import { relative } from "@std/path";
import { InputError, pack } from "@talaria/kit/tasks";
import {
  Folder,
  REPOSITORY,
  run,
  succeeded,
} from "../../../support/project.ts";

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
  const members = Object.keys(files).flatMap((name) =>
    /^([^/]+)\/(?:deno|package)\.json$/.exec(name)?.[1] ?? []
  );
  return new Folder({
    "deno.json": { workspace: members, ...config },
    "deno.lock": Deno.readTextFileSync(`${REPOSITORY}/deno.lock`),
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

/** The names in a tarball, as the system's `tar` reads them. */
export async function namesIn(tarball) {
  const { stdout } = succeeded(await run("tar", ["-tzf", tarball]));
  return stdout.trim().split(/\r?\n/).map((name) => name.slice(8)).sort();
}

/** One file of a tarball. */
export async function fileIn(tarball, name) {
  return succeeded(await run("tar", ["-xzOf", tarball, `package/${name}`]))
    .stdout;
}

/** An empty project into which npm has installed the tarballs, dependencies first. */
export async function installed(...tarballs) {
  const project = new Folder({ "package.json": { type: "module" } });
  // One at a time, or npm asks its registry for a package that a later tarball holds.
  for (const tarball of tarballs) {
    succeeded(
      await run("npm", [
        "install",
        "--prefer-offline",
        "--no-audit",
        "--no-fund",
        tarball,
      ], { cwd: project.root }),
    );
  }
  return project;
}
