// Parsing the declarations of the language and of Deno takes longer than reading
// most projects does. So each global name gets a deferred file of its own.

import { dirname } from "@std/path";
import ts from "typescript";
import { deferredFile } from "./deferred_file.ts";

interface LibInternals {
  /** The names that `lib` takes, in the order in which their files merge. */
  libs: string[];
  libMap: Map<string, string>;
}

interface Lib {
  readonly text: string;
  readonly references: readonly string[];
}

/** The declarations that are there without an import. */
export interface BuiltIns {
  /** All the declarations of each global name. */
  readonly globals: ReadonlyMap<string, ts.SourceFile>;
  /** The few libs that are modules, and so cannot be taken apart. */
  readonly modules: ReadonlyMap<string, string>;
}

const FOLDER = "/talaria-built-in/";
const DOC_COMMENT = /^[ \t]*\/\*\*[^]*?\*\//gm;
const LIB_REFERENCE = /^\/\/\/ <reference lib="(.*?)"/gm;
const BEFORE_DECLARATION = /^(?=(?:declare|interface|type) )/m;
const DECLARED_NAME =
  /^(?:declare )?(?:abstract )?(?:interface|type|var|let|const|function|class|namespace) ([\w$]+)/;

const { libs: LIB_ORDER, libMap } = ts as unknown as LibInternals;
const libsRead = new Map<string, Lib>();
const known = new Map<string, BuiltIns>();

/** The built-ins of these libs and, where given, of Deno's declarations. */
export function builtInsOf(
  libs: readonly string[],
  denoTypes: string | undefined,
): BuiltIns {
  const files = filesOf(libs);
  const key = JSON.stringify([files, denoTypes !== undefined]);
  if (!known.has(key)) known.set(key, split(files, denoTypes));
  return known.get(key)!;
}

/** Whether a file of the program is one of the built-ins. */
export function isBuiltIn(name: string): boolean {
  return name.startsWith(FOLDER);
}

/** The files of the libs and of those that they refer to, in order. */
function filesOf(libs: readonly string[]): string[] {
  const wanted = new Set(libs);
  const files = new Set<string>();
  for (const name of wanted) {
    // A lib that this TypeScript does not know, such as `deno.ns`, has no file.
    const file = libMap.get(name.toLowerCase());
    if (!file) continue;
    files.add(file);
    for (const other of readLib(file).references) wanted.add(other);
  }
  const rank = (file: string) =>
    LIB_ORDER.indexOf(file.slice("lib.".length, -".d.ts".length));
  return [...files].sort((left, right) => rank(left) - rank(right));
}

function readLib(file: string): Lib {
  if (!libsRead.has(file)) {
    const folder = dirname(ts.getDefaultLibFilePath({}));
    const text = Deno.readTextFileSync(`${folder}/${file}`);
    const references = [...text.matchAll(LIB_REFERENCE)].map(([, name]) =>
      name
    );
    libsRead.set(file, { text, references });
  }
  return libsRead.get(file)!;
}

function split(files: readonly string[], denoTypes = ""): BuiltIns {
  const libs = files.map((file) => [file, readLib(file).text]);
  const modules = new Map<string, string>();
  const declarations: string[][] = [];
  for (const [file, written] of [...libs, ["deno", denoTypes]]) {
    const text = written.replace(DOC_COMMENT, "");
    if (text.includes("\nexport {}")) modules.set(FOLDER + file, text);
    else declarations.push(text.split(BEFORE_DECLARATION).slice(1));
  }
  const globals = new Map<string, ts.SourceFile>();
  const byName = Map.groupBy(
    declarations.flat(),
    (text) => DECLARED_NAME.exec(text)?.[1] ?? "",
  );
  for (const [name, texts] of byName) {
    const fileName = `${FOLDER}global.${name}.d.ts`;
    const known = {
      fileName,
      path: fileName,
      imports: [],
      moduleAugmentations: [],
    };
    const parse = () =>
      ts.createSourceFile(fileName, texts.join(""), ts.ScriptTarget.ESNext);
    globals.set(name, deferredFile(known, parse));
  }
  return { globals, modules };
}
