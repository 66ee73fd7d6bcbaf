// Spares parsing in two ways. A process keeps the files of its recent programs.
// And a run leaves an outline of each module, with which the next process can
// defer it.

import ts from "typescript";
import { readText } from "../base/read.ts";
import type { Fingerprint } from "../project/fingerprint.ts";
import type { Inputs } from "../project/inputs.ts";
import { deferredModule, isDeferred } from "./deferred_file.ts";

/** Where a file's text comes from. */
export type Origin =
  | { readonly text: string }
  /** A file is sealed where its path fixes its content, as in Deno's npm cache. */
  | { readonly path: string; readonly isSealed: boolean };

/** A module without syntax errors that declares nothing outside itself. */
interface Outline {
  /** Absent for a sealed file. */
  readonly fingerprint?: Fingerprint;
  readonly imports: readonly string[];
}

interface Kept {
  readonly file: ts.SourceFile;
  /** Whether the file was made from an outline, without its text. */
  readonly isOutlined: boolean;
  fingerprint?: Fingerprint;
  lastProgram: number;
}

interface ParsedFile extends ts.SourceFile {
  readonly imports: readonly ts.StringLiteral[];
  readonly moduleAugmentations: readonly unknown[];
  readonly parseDiagnostics: readonly unknown[];
}

const CACHE_NAME = "outlines";
const KEPT_FOR_PROGRAMS = 32;

const kept = new Map<string, Kept>();
let programs = 0;

/** The files of one program. */
export class ParsedFiles {
  readonly #inputs: Inputs;
  readonly #used = new Map<string, { entry: Kept; origin: Origin }>();
  #outlines: Record<string, Outline | undefined> | undefined;

  constructor(inputs: Inputs) {
    this.#inputs = inputs;
    programs++;
    for (const [name, { lastProgram }] of kept) {
      if (programs - lastProgram > KEPT_FOR_PROGRAMS) kept.delete(name);
    }
  }

  /** Throws an `InputError` for a file that cannot be read. */
  get(
    name: string,
    origin: Origin,
    options: ts.CreateSourceFileOptions,
  ): ts.SourceFile {
    const entry = this.#find(name, origin, options);
    entry.lastProgram = programs;
    kept.set(name, entry);
    this.#used.set(name, { entry, origin });
    return entry.file;
  }

  /** Notes what later programs need. Call it once the program is made. */
  async remember(): Promise<void> {
    const outlines: Record<string, Outline> = {};
    for (const [name, { entry, origin }] of this.#used) {
      if ("text" in origin) continue;
      const fingerprint = entry.fingerprint = origin.isSealed
        ? undefined
        : await this.#inputs.fingerprint(origin.path);
      const file = entry.file as ParsedFile;
      if ((origin.isSealed || fingerprint?.signature) && canDefer(file)) {
        const imports = file.imports.map(({ text }) => text);
        outlines[name] = { fingerprint, imports };
      }
    }
    this.#inputs.cache.store(CACHE_NAME, outlines);
  }

  #find(
    name: string,
    origin: Origin,
    options: ts.CreateSourceFileOptions,
  ): Kept {
    const parse = textParser(name, options);
    const before = kept.get(name);
    const withText = (text: string): Kept =>
      before && !before.isOutlined && before.file.text === text
        ? before
        : { file: parse(text), isOutlined: false, lastProgram: 0 };
    if ("text" in origin) return withText(origin.text);

    const { path, isSealed } = origin;
    const holds = ({ fingerprint }: Kept | Outline) =>
      isSealed || (fingerprint && this.#inputs.confirm(path, fingerprint));
    if (before && holds(before)) return before;
    this.#outlines ??= Object(this.#inputs.cache.load(CACHE_NAME));
    const outline = this.#outlines![name];
    if (!outline || !holds(outline)) {
      return withText(
        (isSealed ? readText(path) : this.#inputs.text(path)).text,
      );
    }
    const file = deferredModule(
      name,
      outline.imports,
      options,
      textReader(path),
      parse,
    );
    return { file, isOutlined: true, lastProgram: 0 };
  }
}

// A kept file must not hold on to the run that made it, as a closure there would.
function textReader(path: string): () => string {
  return () => readText(path).text;
}

function textParser(
  name: string,
  options: ts.CreateSourceFileOptions,
): (text: string) => ts.SourceFile {
  return (text) => ts.createSourceFile(name, text, options);
}

function canDefer(file: ParsedFile): boolean {
  return isDeferred(file) || (
    /\.(?:[cm]?ts|tsx)$/.test(file.fileName) && ts.isExternalModule(file) &&
    !file.statements.some(ts.isNamespaceExportDeclaration) &&
    [
      file.parseDiagnostics,
      file.moduleAugmentations,
      file.referencedFiles,
      file.typeReferenceDirectives,
      file.libReferenceDirectives,
    ].every(({ length }) => length === 0)
  );
}
