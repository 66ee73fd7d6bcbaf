// Plain reads of the disk. Generators read through `Inputs`, which records them.

import { InputError, type Place, startOf } from "./diagnostics.ts";
import { describeSize, MAX_FILE_SIZE } from "./limits.ts";
import { compareText } from "./paths.ts";
import { decodeText, type SourceText } from "./source_text.ts";

/** What a path holds, once links are followed. */
export type EntryKind = "file" | "folder";

/** One name in a folder. */
export interface Entry {
  readonly name: string;
  readonly kind: EntryKind;
  readonly isLink: boolean;
}

/** The facts of a path, or `undefined` where there is nothing to read. */
export function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

/** Whether a path can be read without a prompt for the permission. */
export function mayRead(path: string): boolean {
  return Deno.permissions.querySync({ name: "read", path }).state === "granted";
}

/** Pipes, sockets and devices count as nothing: reading one could block. */
export function kindOf(path: string): EntryKind | undefined {
  const info = statOf(path);
  return info?.isFile ? "file" : info?.isDirectory ? "folder" : undefined;
}

/** Reads a file. `namedAt` is the place that asked for it, for the error. */
export function readBytes(
  path: string,
  namedAt: Place = startOf(path),
): Uint8Array {
  try {
    const { size, isFile, isDirectory } = Deno.statSync(path);
    if (!isFile) {
      throw new Error(
        isDirectory ? "it is a folder" : "it is not a regular file",
      );
    }
    checkSize(path, size);
    return Deno.readFileSync(path);
  } catch (error) {
    throw unreadable(path, namedAt, error);
  }
}

/** Reads and decodes a text file. */
export function readText(path: string, namedAt?: Place): SourceText {
  return decodeText(path, readBytes(path, namedAt));
}

/** Refuses an input past the size limit. */
export function checkSize(file: string, size: number): void {
  if (size <= MAX_FILE_SIZE) return;
  throw InputError.at(startOf(file), {
    code: "file-too-large",
    message: `Cannot read the file: ${
      describeSize(size)
    } is past the limit of ${describeSize(MAX_FILE_SIZE)}`,
    hint: "Split the file, or leave it out of the inputs.",
  });
}

/** A folder's files and folders, in order of name. Broken links are left out. */
export function listFolder(folder: string): Entry[] {
  const entries: Entry[] = [];
  try {
    for (
      const { name, isFile, isDirectory, isSymlink } of Deno.readDirSync(folder)
    ) {
      const kind = isFile
        ? "file"
        : isDirectory
        ? "folder"
        : kindOf(`${folder}/${name}`);
      if (kind) entries.push({ name, kind, isLink: isSymlink });
    }
  } catch (error) {
    throw unreadable(folder, startOf(folder), error);
  }
  return entries.sort((left, right) => compareText(left.name, right.name));
}

function unreadable(path: string, place: Place, error: unknown): InputError {
  if (error instanceof InputError) return error;
  if (error instanceof Deno.errors.NotFound) {
    return InputError.at(place, {
      code: "file-not-found",
      message: `Cannot read ${path}: it does not exist`,
      hint: "Correct the path, or create the file.",
    });
  }
  return InputError.at(place, {
    code: "file-unreadable",
    message: `Cannot read ${path}: ${(error as Error).message}`,
    hint: "Check the path and its permissions.",
  });
}
