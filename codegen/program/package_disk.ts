import { basename, dirname, normalize } from "@std/path";
import type ts from "typescript";
import { type Entry, kindOf, listFolder, readText } from "../base/read.ts";
import type { Inputs } from "../project/inputs.ts";

type Disk = Pick<Inputs, "kind" | "list" | "text" | "realPath">;

const sealedListings = new Map<string, Entry[]>();

// A version in Deno's cache never changes, so no look at it needs recording.
const SEALED: Disk = {
  kind: kindOf,
  text: readText,
  realPath: (path) => path,
  list(folder) {
    if (!sealedListings.has(folder)) {
      sealedListings.set(folder, listFolder(folder));
    }
    return sealedListings.get(folder)!;
  },
};

/** The disk for TypeScript's resolution of packages, which records each look that may change. */
export function packageDisk(
  inputs: Inputs,
  isSealed: (name: string) => boolean,
): Required<
  Pick<
    ts.ModuleResolutionHost,
    "fileExists" | "directoryExists" | "readFile" | "realpath"
  >
> {
  const diskOf = (name: string): Disk => isSealed(name) ? SEALED : inputs;
  const folders = new Map<string, Map<string, Entry>>();

  /** A folder's entries by name in lower case. */
  function entriesOf(name: string): Map<string, Entry> {
    if (!folders.has(name)) {
      const [disk, path] = [diskOf(name), normalize(name)];
      const entries = disk.kind(path) === "folder" ? disk.list(path) : [];
      folders.set(
        name,
        new Map(entries.map((entry) => [entry.name.toLowerCase(), entry])),
      );
    }
    return folders.get(name)!;
  }

  function kind(name: string): string | undefined {
    const folder = dirname(name);
    // Most tries miss, and in a package one listing answers them all.
    if (
      isSealed(folder) || /\/node_modules\/(?!.*\/node_modules$)/.test(folder)
    ) {
      const entry = entriesOf(folder).get(basename(name).toLowerCase());
      if (!entry || entry.name === basename(name)) return entry?.kind;
    }
    return diskOf(name).kind(normalize(name));
  }

  return {
    fileExists: (name) => kind(name) === "file",
    directoryExists: (name) => kind(name) === "folder",
    readFile: (name) => diskOf(name).text(normalize(name)).text,
    realpath: (name) => diskOf(name).realPath(normalize(name)),
  };
}
