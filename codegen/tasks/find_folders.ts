import { resolve } from "@std/path";
import {
  type FoundFolder,
  searchFolders,
} from "../assembly/constants/folders.ts";
import { InputError, startOf } from "../base/diagnostics.ts";
import { kindOf, listFolder } from "../base/read.ts";

/** How {@linkcode findFolders} searches. */
export interface FindFoldersOptions {
  /** The folder from which all paths start, those of the result too. Default: the current one. */
  readonly cwd?: string;
  /** Lists the subfolders of subfolders too. Default: `false`. */
  readonly recursive?: boolean;
  /** Paths or globs of folders to leave out, with all below them. */
  readonly exclude?: readonly string[];
}

/**
 * Lists the subfolders of one or more folders in order of path, each once
 * however many roots or links lead to it. It passes over `node_modules` and
 * names that start with a dot.
 *
 * @throws {InputError} Where a root is not a folder or cannot be read.
 *
 * @example
 * ```ts
 * import { findFolders } from "@talaria/kit/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const cwd = await Deno.makeTempDir();
 * await Deno.mkdir(`${cwd}/themes/dark`, { recursive: true });
 * await Deno.mkdir(`${cwd}/themes/old`);
 *
 * assertEquals(findFolders("themes", { cwd, exclude: ["themes/old"] }), [
 *   { name: "dark", path: "themes/dark" },
 * ]);
 * await Deno.remove(cwd, { recursive: true });
 * ```
 */
export function findFolders(
  roots: string | readonly string[],
  { cwd = ".", recursive = false, exclude = [] }: FindFoldersOptions = {},
): FoundFolder[] {
  const disk = { kind: kindOf, list: listFolder, realPath: Deno.realPathSync };
  return searchFolders(disk, {
    base: resolve(cwd),
    roots: pathsIn(roots, "roots"),
    recursive,
    exclude: pathsIn(exclude, "exclude"),
  });
}

function pathsIn(given: string | readonly string[], name: string): string[] {
  const paths = [given].flat();
  if (paths.every((path) => typeof path === "string")) return paths;
  throw InputError.at(startOf(`<${name}>`), {
    code: "config-wrong-type",
    message: `Cannot find folders: ${name} holds something other than paths`,
    hint: "Pass a string or an array of strings.",
  });
}
