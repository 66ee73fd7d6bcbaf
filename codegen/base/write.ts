// The one module that changes the disk.

import { ensureDirSync } from "@std/fs";
import { dirname, join } from "@std/path";
import { InputError, startOf } from "./diagnostics.ts";
import { TEMPORARY_SUFFIX } from "./marker.ts";
import { statOf } from "./read.ts";

/** A file's whole new content. */
export interface FileWrite {
  readonly path: string;
  readonly content: string | Uint8Array;
  /** Permission bits. By default a file that is replaced keeps its own. */
  readonly mode?: number;
  /** Fails, and leaves it alone, where a file exists. */
  readonly exclusive?: boolean;
}

const ABANDONED_AFTER_MS = 60_000;

/**
 * Writes every file beside its target and only then renames them, so a failure
 * to write changes no target and a kill leaves each one whole.
 */
export function writeFiles(files: readonly FileWrite[]): void {
  const staged: { file: FileWrite; temporary: string; target: string }[] = [];
  const prepared = new Set<string>();
  try {
    for (const file of files) {
      changing(file.path, () => {
        const existing = statOf(file.path);
        if (existing?.isDirectory) throw new Error("it is a folder");
        // Renaming onto a link would replace the link and not its file.
        const target = existing ? Deno.realPathSync(file.path) : file.path;
        const folder = dirname(target);
        if (!prepared.has(folder)) prepareFolder(folder);
        prepared.add(folder);
        const temporary = join(
          folder,
          `.${crypto.randomUUID()}${TEMPORARY_SUFFIX}`,
        );
        staged.push({ file, temporary, target });
        writeNew(
          temporary,
          file.content,
          file.mode ?? existing?.mode ?? undefined,
        );
      });
    }
    for (const { file, temporary, target } of staged) {
      // A hard link, unlike a rename, refuses a name that is taken.
      changing(
        file.path,
        () =>
          (file.exclusive ? Deno.linkSync : Deno.renameSync)(temporary, target),
      );
    }
  } finally {
    for (const { temporary } of staged) removeFile(temporary);
  }
}

/** Removes a file, and tells whether there was one. */
export function removeFile(path: string): boolean {
  return remove(path, false);
}

/** Removes a folder with all that it holds. Only for folders that Talaria made. */
export function removeFolder(path: string): boolean {
  return remove(path, true);
}

/** Removes a folder that holds nothing, and leaves any other alone. */
export function removeFolderIfEmpty(path: string): void {
  if (
    statOf(path)?.isDirectory && !Deno.lstatSync(path).isSymlink &&
    [...Deno.readDirSync(path)].length === 0
  ) {
    remove(path, false);
  }
}

function remove(path: string, recursive: boolean): boolean {
  return changing(path, () => {
    try {
      Deno.removeSync(path, { recursive });
      return true;
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return false;
      throw error;
    }
  });
}

function writeNew(
  path: string,
  content: string | Uint8Array,
  mode: number | undefined,
): void {
  const bytes = typeof content === "string"
    ? new TextEncoder().encode(content)
    : content;
  const permissions = mode === undefined || Deno.build.os === "windows"
    ? undefined
    : mode & 0o7777;
  Deno.writeFileSync(path, bytes, { createNew: true, mode: permissions });
}

/** Makes the folder, and sweeps what a killed run left in it. */
function prepareFolder(folder: string): void {
  ensureDirSync(folder);
  for (const { name } of Deno.readDirSync(folder)) {
    if (!name.endsWith(TEMPORARY_SUFFIX)) continue;
    const changed = statOf(join(folder, name))?.mtime?.getTime() ?? Infinity;
    if (Date.now() - changed > ABANDONED_AFTER_MS) {
      removeFile(join(folder, name));
    }
  }
}

function changing<T>(path: string, change: () => T): T {
  try {
    return change();
  } catch (error) {
    throw InputError.at(startOf(path), {
      code: "file-unwritable",
      message: `Cannot write the file: ${(error as Error).message}`,
      hint: "Check the path, its permissions and the free space.",
    });
  }
}
