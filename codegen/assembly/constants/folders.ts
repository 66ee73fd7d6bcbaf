import { join } from "@std/path";
import { InputError, type Place, startOf } from "../../base/diagnostics.ts";
import { folderTooDeep, isHiddenName, pathMatcher } from "../../base/glob.ts";
import { MAX_NESTING } from "../../base/limits.ts";
import {
  compareText,
  isInside,
  relativePath,
  resolveUserPath,
} from "../../base/paths.ts";
import type { Inputs } from "../../project/inputs.ts";

/** A subfolder that a search found. */
export interface FoundFolder {
  /** The folder's own name. */
  readonly name: string;
  /** Its path from where the search's paths start, with forward slashes. */
  readonly path: string;
}

/** Which subfolders to list. */
export interface FolderSearch {
  /** The absolute path from which the other paths start. */
  readonly base: string;
  readonly roots: readonly string[];
  readonly recursive: boolean;
  readonly exclude: readonly string[];
  /** Where to report a root that does not exist. Default: at that root. */
  readonly namedAt?: Place;
}

/** Lists subfolders in order of path, each real folder once. */
export function searchFolders(
  disk: Pick<Inputs, "kind" | "list" | "realPath">,
  { base, roots, recursive, exclude, namedAt }: FolderSearch,
): FoundFolder[] {
  const starts = roots.map((root) => resolveUserPath(base, root));
  const missing = starts.filter((start) => disk.kind(start) !== "folder");
  if (missing.length > 0) {
    throw new InputError(
      missing.flatMap((start) =>
        InputError.at(namedAt ?? startOf(start), {
          code: "folder-not-found",
          message: `Cannot list ${
            relativePath(base, start)
          }: it is not a folder`,
          hint: "Correct the path, or create the folder.",
        }).diagnostics
      ),
    );
  }

  const isExcluded = pathMatcher(base, exclude);
  const found = new Map<string, FoundFolder>();
  // Links wait until the end, so that a folder is listed under its own path.
  const links: (() => void)[] = [];

  // `above` holds the real path of the folder, after those that led to it.
  function visit(folder: string, above: readonly string[]): void {
    if (above.length > MAX_NESTING) throw folderTooDeep(folder);
    for (const { name, kind, isLink } of disk.list(folder)) {
      const path = join(folder, name);
      if (kind !== "folder" || isHiddenName(name) || isExcluded(path)) continue;
      const target = isLink ? disk.realPath(path) : join(above.at(-1)!, name);
      // A link back up leads to no subfolder.
      if (isLink && above.some((real) => isInside(target, real))) continue;
      const add = () => {
        if (found.has(target)) return;
        found.set(target, { name, path: relativePath(base, path) });
        if (recursive) visit(path, [...above, target]);
      };
      if (isLink) links.push(add);
      else add();
    }
  }

  for (const start of starts) visit(start, [disk.realPath(start)]);
  for (const follow of links) follow();
  return [...found.values()].sort((left, right) =>
    compareText(left.path, right.path)
  );
}
