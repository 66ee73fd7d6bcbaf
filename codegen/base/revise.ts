// Edits of users' files that lose nothing to another process that edits them too.

import { checkSize, readBytes, statOf } from "./read.ts";
import { type FileWrite, writeFiles } from "./write.ts";

/** An edit that can be made to whatever a file holds by the time it is written. */
export interface Revision {
  readonly path: string;
  /** Gives the new content, or `current` itself to leave the file alone. */
  readonly revise: (current: Uint8Array) => Uint8Array;
}

/**
 * Like `writeFiles`, but holds a lock on each revised file from reading it to
 * replacing it. Revisions of one file build on each other, in order.
 */
export function reviseFiles(
  files: readonly (FileWrite | Revision)[],
  journalFolder?: string,
): void {
  const revisions = Map.groupBy(
    files.filter((file) => "revise" in file),
    ({ path }) => statOf(path) ? Deno.realPathSync(path) : path,
  );
  const writes = files.filter((file): file is FileWrite => !("revise" in file));
  const locked: Deno.FsFile[] = [];
  try {
    // All processes lock in the same order, so none waits for one that waits for it.
    for (const real of [...revisions.keys()].sort()) {
      const edits = revisions.get(real)!;
      const { path } = edits[0];
      locked.push(openLocked(path));
      const current = readAll(path, locked.at(-1)!);
      const content = edits.reduce(
        (bytes, each) => each.revise(bytes),
        current,
      );
      if (content !== current) writes.push({ path, content });
    }
    writeFiles(writes, journalFolder);
  } finally {
    for (const file of locked) file.close();
  }
}

/** The system's lock leaves no file behind, and ends with a process that is killed. */
function openLocked(path: string): Deno.FsFile {
  while (true) {
    const file = open(path);
    try {
      file.lockSync(true);
    } catch {
      // Some network file systems have no locks.
      return file;
    }
    // Whoever held the lock may have put a new file in this one's place.
    if (file.statSync().ino === statOf(path)?.ino) return file;
    file.close();
  }
}

function open(path: string): Deno.FsFile {
  try {
    if (statOf(path)?.isFile) return Deno.openSync(path);
  } catch {
    // A plain read fails too, and words the cause.
  }
  readBytes(path);
  return Deno.openSync(path);
}

// On Windows, only the holder of a lock may read.
function readAll(path: string, file: Deno.FsFile): Uint8Array {
  const { size } = file.statSync();
  checkSize(path, size);
  const bytes = new Uint8Array(size);
  let filled = 0;
  while (filled < size) {
    const count = file.readSync(bytes.subarray(filled));
    if (count === null) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}
