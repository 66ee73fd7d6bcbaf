// The files that a package would publish, by Deno's rules.

import { dirname, join } from "@std/path";
import { findFiles, pathMatcher } from "../../base/glob.ts";
import { isInside, resolveUserPath } from "../../base/paths.ts";
import { type Entry, kindOf, listFolder } from "../../base/read.ts";
import type { ConfigFile } from "../../program/deno_configs.ts";
import { gitIgnores } from "../git_ignores.ts";

/**
 * What `publish.include` names, else all, but for links, other projects and
 * what `exclude`, `publish.exclude` or a .gitignore leaves out.
 */
export function publishedFiles(
  { folder, values }: ConfigFile,
  workspaceRoot: ConfigFile,
): string[] {
  const publish = Object(values.publish);
  const included = stringsIn(publish.include);
  const rules = [
    ...folder === workspaceRoot.folder ? [] : rulesOf(workspaceRoot),
    ...rulesOf({ folder, values }),
    ...rulesOf({ folder, values: publish }),
  ];
  const named = included.map((path) => resolveUserPath(folder, path));
  const isIgnored = ignoredAround(folder);
  // Naming an ignored file or folder outright brings it in.
  const forced = named.filter((path) =>
    isInside(folder, path) && isIgnored(path, kindOf(path) === "folder")
  );
  const mayRestore = rules.some(({ keeps }) => keeps);

  function isLeftOut(path: string, isFolder: boolean): boolean {
    const rule = rules.findLast(({ matches }) => matches(path));
    if (rule) return !rule.keeps;
    return !forced.some((each) => isInside(each, path)) &&
      isIgnored(path, isFolder);
  }
  const list = (parent: string): Entry[] =>
    listFolder(parent).filter(({ name, kind, isLink }) =>
      !isLink &&
      (kind === "file" || mayRestore || !isLeftOut(join(parent, name), true))
    );

  const patterns = publish.include === undefined ? ["**"] : included;
  return findFiles(folder, patterns, { skipProjects: true }, list)
    .map(({ path }) => path)
    .filter((path) => isInside(folder, path) && !isLeftOut(path, false));
}

/** Tests paths against the .gitignore files of a folder's repository. */
export function ignoredAround(folder: string): ReturnType<typeof gitIgnores> {
  let top = folder;
  while (!kindOf(join(top, ".git")) && dirname(top) !== top) top = dirname(top);
  // To publish too little is the smaller harm, so letter case does not count.
  return gitIgnores(top, true);
}

function rulesOf(
  { folder, values }: ConfigFile,
): { keeps: boolean; matches: (path: string) => boolean }[] {
  const vendor = values.vendor === true ? ["vendor"] : [];
  return [...vendor, ...stringsIn(values.exclude)].map((pattern) => ({
    keeps: pattern.startsWith("!"),
    matches: pathMatcher(folder, [pattern.replace(/^!/, "")]),
  }));
}

/** The strings of an array in a config that Deno has already checked. */
export function stringsIn(value: unknown): string[] {
  return Array.isArray(value) ? value.map(String) : [];
}
