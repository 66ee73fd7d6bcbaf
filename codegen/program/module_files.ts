import { dirname, fromFileUrl, join, normalize, toFileUrl } from "@std/path";
import ts from "typescript";
import { Diagnostics } from "../base/diagnostics.ts";
import { isInside } from "../base/paths.ts";
import { readText } from "../base/read.ts";
import type { ProjectContext } from "../project/context.ts";
import type { Inputs } from "../project/inputs.ts";
import type { DenoConfigs } from "./deno_configs.ts";
import { declarationsFor } from "./deno_globals.ts";
import type { ModuleGraph } from "./module_graph.ts";
import { NpmModules, slashed } from "./npm_modules.ts";

const DENO_TYPES = "/talaria-deno/lib.deno.d.ts";
const KIT_NAMES: readonly unknown[] = ["@talaria/kit", "@jsr/talaria__kit"];

// Stands in for factories.ts, so that the checker follows `Dynamically` through
// aliases and re-exports. Its other exports stay unresolved.
const FACTORIES_STAND_IN = `export declare const Dynamically: {
  create<T>(type: { prototype: T }, value: unknown, options?: object): T;
  createMany<T>(type: { prototype: T }, value: unknown, options?: object): T[];
};`;

const EXTENSIONS: Readonly<Record<string, string>> = {
  TypeScript: ".ts",
  Mts: ".mts",
  Cts: ".cts",
  Dts: ".d.ts",
  Dmts: ".d.mts",
  Dcts: ".d.cts",
  TSX: ".tsx",
  JavaScript: ".js",
  Mjs: ".mjs",
  Cjs: ".cjs",
  JSX: ".jsx",
  Json: ".json",
};
const EXTENSION = /(?:\.d)?\.[cm]?ts$|\.(?:[cm]?js|[jt]sx|json)$/;

/** One import that resolved. Files go by the names that TypeScript has for them. */
export interface ResolvedImport {
  readonly importer: string;
  readonly specifier: string;
  readonly target: string;
}

/** Gives TypeScript the files of Deno's module graph. */
export class ModuleFiles {
  readonly imports: ResolvedImport[] = [];
  /** The files that could not be read. */
  readonly problems = new Diagnostics();
  /** The name of the project's factories.ts. */
  readonly factories: string;
  readonly root: string;
  readonly #inputs: Inputs;
  readonly #configs: DenoConfigs;
  readonly #graph: ModuleGraph;
  readonly #npm: NpmModules;
  readonly #libFolder: string;
  readonly #denoTypes: string | undefined;
  /** Every identifier in the files parsed so far. */
  readonly #words = new Set<string>();
  readonly #invented = new Map<string, string>();
  readonly #remoteUrls = new Map<string, string>();
  readonly #names = new Map<string, string | undefined>();

  constructor(
    { project, inputs }: ProjectContext,
    configs: DenoConfigs,
    graph: ModuleGraph,
    options: ts.CompilerOptions,
    denoTypes?: string,
  ) {
    this.root = project.root;
    this.#inputs = inputs;
    this.#configs = configs;
    this.#graph = graph;
    this.#npm = new NpmModules(graph, options);
    this.#libFolder = slashed(dirname(ts.getDefaultLibFilePath(options)));
    const factories = join(project.out, "factories.ts");
    this.factories = slashed(factories);
    if (!inputs.kind(factories)) {
      this.#invented.set(this.factories, FACTORIES_STAND_IN);
    }
    this.#denoTypes = denoTypes;
  }

  /** The files of globals to load besides TypeScript's own, after all others. */
  get builtIns(): string[] {
    return this.#denoTypes ? [DENO_TYPES] : [];
  }

  /** Whether the user's own code imports something whose version the lock file picks. */
  get restsOnLockFile(): boolean {
    return this.imports.some(({ importer, target }) =>
      !this.isLocal(target) && !this.isKit(importer)
    );
  }

  /** Whether a file is one that the user can edit: no package, download or lib. */
  isLocal(name: string): boolean {
    return !this.#remoteUrls.has(name) && !this.#isInNpm(name) &&
      !this.isBuiltIn(name);
  }

  isBuiltIn(name: string): boolean {
    return name === DENO_TYPES || name.startsWith(`${this.#libFolder}/lib.`);
  }

  isKit(name: string): boolean {
    if (this.isLocal(name)) {
      return this.#configs.ownersOf(dirname(normalize(name)))
        .some(({ values }) => KIT_NAMES.includes(values.name));
    }
    return KIT_NAMES.includes(this.#npm.packageOf(name)?.name) ||
      /\/(?:@talaria\/kit|@jsr\/talaria__kit)\/(?!.*node_modules\/)/.test(
        this.urlOf(name),
      );
  }

  urlOf(name: string): string {
    return this.#remoteUrls.get(name) ?? toFileUrl(name).href;
  }

  /** What a message calls a file: its path, or the address that it came from. */
  labelOf(name: string): string {
    return this.#remoteUrls.get(name) ?? normalize(name);
  }

  /** The name for a module, or `undefined` where there is none to read. */
  nameOf(url: string): string | undefined {
    if (!this.#names.has(url)) this.#names.set(url, this.#find(url));
    return this.#names.get(url);
  }

  nameOfRoot(specifier: string): string | undefined {
    return this.#nameOfImport(
      specifier,
      slashed(join(this.root, "deno.json")),
      this.#graph.resolveRoot(specifier),
    );
  }

  host(): ts.CompilerHost {
    return {
      getSourceFile: (name, options) => this.#parse(name, options),
      getDefaultLibFileName: () => `${this.#libFolder}/lib.esnext.d.ts`,
      getCurrentDirectory: () => slashed(this.root),
      getCanonicalFileName: (name) => name,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
      // Resolution happens below, so TypeScript has no need to look around.
      fileExists: () => false,
      readFile: () => undefined,
      writeFile: () => {},
      resolveModuleNameLiterals: (literals, importer) =>
        literals.map(({ text }) => {
          const resolvedFileName = this.#resolve(text, importer);
          const extension = resolvedFileName?.match(EXTENSION)?.[0];
          return resolvedFileName && extension
            ? { resolvedModule: { resolvedFileName, extension } }
            : { resolvedModule: undefined };
        }),
      resolveTypeReferenceDirectiveReferences: (references, importer) =>
        references.map((reference) => {
          const resolvedFileName = this.#resolve(
            typeof reference === "string" ? reference : reference.fileName,
            importer,
          );
          return {
            resolvedTypeReferenceDirective: resolvedFileName
              ? { primary: true, resolvedFileName }
              : undefined,
          };
        }),
    };
  }

  #resolve(specifier: string, importer: string): string | undefined {
    const target = this.#isInNpm(importer)
      ? this.#npm.resolveImport(specifier, importer)
      : this.#nameOfImport(
        specifier,
        importer,
        this.#graph.resolve(specifier, this.urlOf(importer)),
      );
    if (target) this.imports.push({ importer, specifier, target });
    return target;
  }

  #nameOfImport(
    specifier: string,
    importer: string,
    url: string | undefined,
  ): string | undefined {
    // In a node_modules folder Deno names a package's code, not its declarations.
    const declarations = url?.includes("/node_modules/") &&
      this.#npm.resolveImport(
        specifier.replace(/^npm:\/?(@?[^@]+)(?:@[^/]+)?/, "$1"),
        importer,
      );
    return declarations || (url && this.nameOf(url));
  }

  #find(url: string): string | undefined {
    if (url.startsWith("file:")) {
      const path = fromFileUrl(url);
      const name = slashed(path);
      return this.#invented.has(name) || this.#inputs.kind(path) === "file"
        ? name
        : undefined;
    }
    const { error, local, mediaType = "" } = this.#graph.module(url) ?? {};
    // A download that failed may succeed the next time.
    if (error) this.#inputs.markVolatile();
    if (url.startsWith("npm:")) return this.#npm.resolveUrl(url);
    if (!local || !EXTENSIONS[mediaType]) return undefined;
    const name = `/talaria-remote/${encodeURIComponent(url)}${
      EXTENSIONS[mediaType]
    }`;
    this.#remoteUrls.set(name, url);
    return name;
  }

  #parse(
    name: string,
    options: ts.ScriptTarget | ts.CreateSourceFileOptions,
  ): ts.SourceFile | undefined {
    const text = this.#invented.get(name) ??
      this.problems.attempt(() => this.#read(name));
    if (text === undefined) return undefined;
    const isBuiltIn = this.isBuiltIn(name);
    const file = ts.createSourceFile(name, text, {
      ...typeof options === "object" ? options : { languageVersion: options },
      jsDocParsingMode: isBuiltIn
        ? ts.JSDocParsingMode.ParseNone
        : ts.JSDocParsingMode.ParseAll,
    });
    const { identifiers } = file as unknown as {
      identifiers: Map<string, string>;
    };
    if (!isBuiltIn) {
      for (const word of identifiers.keys()) this.#words.add(word);
    }
    return file;
  }

  #read(name: string): string | undefined {
    if (name === DENO_TYPES) {
      return declarationsFor(this.#denoTypes!, this.#words);
    }
    const url = this.#remoteUrls.get(name);
    if (url) {
      const copy = this.#graph.module(url)!.local!;
      const vendor = this.#configs.vendorFolder;
      // People patch what they vendor.
      return vendor && isInside(vendor, copy)
        ? this.#inputs.text(copy).text
        : readText(copy).text;
    }
    if (!this.isLocal(name) && !name.includes("/node_modules/")) {
      return ts.sys.readFile(name);
    }
    const path = normalize(name);
    if (
      !this.#names.get(this.urlOf(name)) && this.#inputs.kind(path) !== "file"
    ) return undefined;
    // The file's imports resolve by the config above it.
    if (this.isLocal(name)) this.#configs.ownersOf(dirname(path));
    return this.#inputs.text(path).text;
  }

  #isInNpm(name: string): boolean {
    return name.includes("/node_modules/") ||
      this.#npm.packageOf(name) !== undefined;
  }
}
