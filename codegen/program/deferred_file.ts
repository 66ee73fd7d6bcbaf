// Most of a program's files hold nothing that a generator asks about. A deferred
// file stands in the program like any other, and is parsed and bound when
// something first looks into it.

import ts from "typescript";

interface BinderInternals {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
}

/** What a program writes on a file, and a fresh parse lacks. */
const SET_BY_PROGRAM = [
  "path",
  "resolvedPath",
  "originalFileName",
  "imports",
  "moduleAugmentations",
  "ambientModuleNames",
];

// The binder reads no option that a project can set, so programs can share files.
const BINDER_OPTIONS = { target: ts.ScriptTarget.ESNext };

const parsers = new WeakMap<object, () => ts.SourceFile>();

// Any property that the file does not have yet is looked up here.
const PARSE_ON_DEMAND = new Proxy({}, {
  get: (_, key, file) => Reflect.get(complete(file), key),
});

/** A file that has the `known` properties, and calls `parse` for any other. */
export function deferredFile(
  known: { fileName: string },
  parse: () => ts.SourceFile,
): ts.SourceFile {
  parsers.set(known, parse);
  return Object.setPrototypeOf(known, PARSE_ON_DEMAND);
}

/** A deferred module that declares nothing outside itself and imports these specifiers. */
export function deferredModule(
  fileName: string,
  specifiers: readonly string[],
  { impliedNodeFormat }: Partial<ts.CreateSourceFileOptions>,
  read: () => string,
  parse: (text: string) => ts.SourceFile,
): ts.SourceFile {
  let text: string | undefined;
  // All that `ts.createProgram` asks of a file, and what generators choose files by.
  const known = {
    kind: ts.SyntaxKind.SourceFile,
    flags: ts.NodeFlags.None,
    fileName,
    impliedNodeFormat,
    isDeclarationFile: /\.d\.[cm]?ts$/.test(fileName),
    scriptKind: ts.ScriptKind.TS,
    externalModuleIndicator: true,
    redirectInfo: undefined,
    referencedFiles: [],
    typeReferenceDirectives: [],
    libReferenceDirectives: [],
    moduleAugmentations: [],
    ambientModuleNames: [],
    imports: specifiers.map(importedLiteral),
    getSourceFile: () => known,
    get text(): string {
      return text ??= read();
    },
  };
  return deferredFile(known, () => parse(known.text));
}

/** Whether nothing has looked into the file yet. */
export function isDeferred(file: ts.SourceFile): boolean {
  return parsers.has(file);
}

/** Gives each node its parent and each declaration its symbol, once. */
export function bind(file: ts.SourceFile): void {
  (ts as unknown as BinderInternals).bindSourceFile(file, BINDER_OPTIONS);
}

/** Parses and binds a file if it is deferred. The binder itself must not meet one. */
export function complete(file: ts.SourceFile): ts.SourceFile {
  if (!isDeferred(file)) return file;
  const parsed = parsers.get(file)!();
  parsers.delete(file);
  Object.setPrototypeOf(file, Object.getPrototypeOf(parsed));
  for (const [key, value] of Object.entries(parsed)) {
    if (SET_BY_PROGRAM.includes(key) && key in file) continue;
    Object.defineProperty(file, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }
  bind(file);
  return file;
}

const ANY_IMPORT = { kind: ts.SyntaxKind.ImportDeclaration };

function importedLiteral(text: string): object {
  const { StringLiteral: kind } = ts.SyntaxKind;
  return { kind, text, flags: 0, pos: -1, end: -1, parent: ANY_IMPORT };
}
