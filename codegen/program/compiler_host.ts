import ts from "typescript";
import type { ModuleFiles } from "./module_files.ts";
import { slashed } from "./npm_modules.ts";

type Resolved = ts.ResolvedModuleWithFailedLookupLocations;

/** A host that also answers for the program where an import leads. */
export interface CompilerHost extends ts.CompilerHost {
  /** A program's own answers are filed by a mode, which a deferred module's imports lack. */
  getResolvedModule(file: ts.SourceFile, specifier: string): Resolved;
}

const EXTENSION = /(?:\.d)?\.[cm]?ts$|\.(?:[cm]?js|[jt]sx|json)$/;

/** Shows TypeScript the module files. What `open` throws goes to their problems. */
export function compilerHost(
  files: ModuleFiles,
  open: (
    name: string,
    options: ts.CreateSourceFileOptions,
  ) => ts.SourceFile | undefined,
): CompilerHost {
  const known = new Map<string, Resolved>();
  function resolve(importer: string, specifier: string): Resolved {
    const key = `${importer}\0${specifier}`;
    if (!known.has(key)) {
      const resolvedFileName = files.resolve(specifier, importer);
      const extension = resolvedFileName?.match(EXTENSION)?.[0];
      known.set(key, {
        resolvedModule: resolvedFileName && extension
          ? { resolvedFileName, extension }
          : undefined,
      });
    }
    return known.get(key)!;
  }

  return {
    getSourceFile: (name, options) =>
      files.problems.attempt(() =>
        open(name, options as ts.CreateSourceFileOptions)
      ),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getCurrentDirectory: () => slashed(files.root),
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    // Resolution happens below, so TypeScript has no need to look around.
    fileExists: () => false,
    readFile: () => undefined,
    writeFile: () => {},
    getResolvedModule: ({ fileName }, specifier) =>
      known.get(`${fileName}\0${specifier}`) ?? { resolvedModule: undefined },
    resolveModuleNameLiterals: (literals, importer) =>
      literals.map(({ text }) => resolve(importer, text)),
    resolveTypeReferenceDirectiveReferences: (references, importer) =>
      references.map((reference) => {
        const { resolvedModule } = resolve(
          importer,
          typeof reference === "string" ? reference : reference.fileName,
        );
        return {
          resolvedTypeReferenceDirective: resolvedModule &&
            {
              primary: true,
              resolvedFileName: resolvedModule.resolvedFileName,
            },
        };
      }),
  };
}
