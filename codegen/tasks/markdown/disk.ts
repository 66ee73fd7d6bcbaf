import { dirname, join, relative } from "@std/path";
import { Diagnostics } from "../../base/diagnostics.ts";
import { readGit } from "../../base/git.ts";
import { CONFIG_NAMES, findFiles } from "../../base/glob.ts";
import { membersOf, parseJsonSource } from "../../base/json_source.ts";
import { isInside } from "../../base/paths.ts";
import { kindOf, listFolder, readBytes, readText } from "../../base/read.ts";
import type { Inputs } from "../../project/inputs.ts";

/** How the Markdown tasks read: through a run's inputs, or straight from the disk. */
export type Disk = Pick<
  Inputs,
  | "bytes"
  | "text"
  | "glob"
  | "kind"
  | "list"
  | "realPath"
  | "git"
  | "markVolatile"
>;

/** Where a task works, and where its problems go. */
export interface Workplace {
  /** The folder at which the paths in the settings start. */
  readonly folder: string;
  /** The root of the repository around that folder. */
  readonly root: string;
  readonly disk: Disk;
  readonly diagnostics: Diagnostics;
}

/** The workplace in a folder. Outside a run, it reads the disk as it is. */
export function workplaceIn(
  folder: string,
  diagnostics: Diagnostics,
  disk: Disk = {
    bytes: readBytes,
    text: readText,
    glob: (patterns, options) => findFiles(folder, patterns, options),
    kind: kindOf,
    list: listFolder,
    realPath: Deno.realPathSync,
    git: () => readGit(folder),
    markVolatile() {},
  },
): Workplace {
  return { folder, root: repositoryRoot(folder, disk), disk, diagnostics };
}

/** Where a file really is. The root keeps its name, though it may be a link itself. */
export function withLinksFollowed(
  path: string,
  { root, disk }: Workplace,
): string {
  try {
    const [realRoot, real] = [disk.realPath(root), disk.realPath(path)];
    return isInside(realRoot, real)
      ? join(root, relative(realRoot, real))
      : real;
  } catch (error) {
    // An earlier step of this run is about to write it.
    if (error instanceof Deno.errors.NotFound) return path;
    throw error;
  }
}

/** Git's work tree, else the Deno workspace, else the folder itself. */
function repositoryRoot(folder: string, disk: Disk): string {
  const upwards = [folder];
  for (let at = folder; dirname(at) !== at; at = dirname(at)) {
    upwards.push(dirname(at));
  }
  return upwards.find((each) => disk.kind(join(each, ".git"))) ??
    upwards.find((each) => isWorkspace(each, disk)) ?? folder;
}

function isWorkspace(folder: string, disk: Disk): boolean {
  return CONFIG_NAMES.map((name) => join(folder, name)).some((file) =>
    disk.kind(file) === "file" &&
    // A broken config above the project is not this task's to report.
    new Diagnostics().attempt(() => membersOf(parseJsonSource(disk.text(file))))
      ?.some(({ key }) => key.value === "workspace")
  );
}
