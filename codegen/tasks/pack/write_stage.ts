import { join } from "@std/path";
import { InputError, startOf } from "../../base/diagnostics.ts";
import { relativePath } from "../../base/paths.ts";
import { kindOf, listFolder, readBytes, readText } from "../../base/read.ts";
import { type FileWrite, removeFolder, writeFiles } from "../../base/write.ts";
import type { PackSettings } from "./settings.ts";
import type { Stage } from "./stage.ts";

// Keeps git and Deno's tools out of the folder, and marks it as ours to replace.
const MARK = "# Staged by Talaria. `gen pack` replaces this folder.\n*\n";

/** The files of a stage, as they lie in a folder. */
export function stageFiles(
  { files, config, workspace: { lockFile } }: Stage,
  folder: string,
): FileWrite[] {
  const links = config.links?.map((path) => relativePath(folder, path));
  return [
    ...Array.from(
      files,
      ([name, { content }]) => ({ path: join(folder, name), content }),
    ),
    {
      path: join(folder, "deno.json"),
      content: `${JSON.stringify({ ...config, links }, null, 2)}\n`,
    },
    // It makes Deno check against the versions that the workspace uses.
    ...lockFile && kindOf(lockFile) === "file"
      ? [{ path: join(folder, "deno.lock"), content: readBytes(lockFile) }]
      : [],
  ];
}

/** Refuses a folder in the stage's place that holds the user's files. */
export function checkReplaceable(folder: string): void {
  const mark = join(folder, ".gitignore");
  const kind = kindOf(folder);
  if (
    kind === undefined ||
    (kind === "folder" && listFolder(folder).length === 0) ||
    (kindOf(mark) === "file" && readText(mark).text === MARK)
  ) return;
  throw InputError.at(startOf(folder), {
    code: "output-hand-written",
    message: "Cannot replace the folder: Talaria did not stage it",
    hint: "Move or remove it, or send the output elsewhere with --out.",
  });
}

/** Replaces the staged folder and the tarball. */
export function writeOutput(
  stage: Stage,
  packed: Uint8Array,
  { folder, tarball }: PackSettings,
): void {
  const files = stageFiles(stage, folder);
  writeFiles([{ path: tarball, content: packed }]);
  removeFolder(folder);
  writeFiles([{ path: join(folder, ".gitignore"), content: MARK }]);
  writeFiles(files);
}
