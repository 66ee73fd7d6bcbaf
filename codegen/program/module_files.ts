import { builtinModules } from "node:module";
import { dirname, fromFileUrl, join, normalize, toFileUrl } from "@std/path";
import type ts from "typescript";
import { Diagnostics } from "../base/diagnostics.ts";
import { kindOf } from "../base/read.ts";
import type { ProjectContext } from "../project/context.ts";
import type { Inputs } from "../project/inputs.ts";
import { isBuiltIn } from "./built_ins.ts";
import type { DenoConfigs } from "./deno_configs.ts";
import type { ModuleGraph } from "./module_graph.ts";
import { NODE_TYPES_PACKAGE } from "./node_types.ts";
import { NpmModules, slashed } from "./npm_modules.ts";
import type { Origin } from "./parsed_files.ts";

/** Stands for each module of Node's that no file of the program declares. */
export const NODE_MODULE = "/talaria-built-in/node.d.ts";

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
  readonly #invented = new Map<string, string>();
  readonly #found = new Set<string>();
  readonly #remoteUrls = new Map<string, string>();
  readonly #urls = new Map<string, string>();
  readonly #names = new Map<string, string | undefined>();

  constructor(
    { project, inputs }: ProjectContext,
    configs: DenoConfigs,
    graph: ModuleGraph,
    options: ts.CompilerOptions,
  ) {
    this.root = project.root;
    this.#inputs = inputs;
    this.#configs = configs;
    this.#graph = graph;
    this.#npm = new NpmModules(graph, options, inputs);
    const factories = join(project.out, "factories.ts");
    this.factories = slashed(factories);
    if (!inputs.kind(factories)) {
      this.#invented.set(this.factories, FACTORIES_STAND_IN);
    }
  }

  /** Whether the user's own code imports something that has versions. */
  get restsOnVersions(): boolean {
    return this.imports.some(({ importer, target }) =>
      !this.isLocal(target) && target !== NODE_MODULE && !this.isKit(importer)
    );
  }

  /** Whether a file is one that the user can edit: no package, download or lib. */
  isLocal(name: string): boolean {
    return !this.#remoteUrls.has(name) && !this.#isInNpm(name) &&
      !isBuiltIn(name);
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
    if (!this.#urls.has(name)) {
      this.#urls.set(name, this.#remoteUrls.get(name) ?? toFileUrl(name).href);
    }
    return this.#urls.get(name)!;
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

  /** The project's own copy of Node's types, else the one that was fetched. */
  nameOfNodeTypes(): string | undefined {
    const importer = slashed(join(this.root, "deno.json"));
    return this.#npm.resolveImport("@types/node", importer) ??
      this.nameOfRoot(NODE_TYPES_PACKAGE);
  }

  /** Where a file's text is, or `undefined` where there is no such file. */
  originOf(name: string): Origin | undefined {
    const text = this.#invented.get(name);
    if (text !== undefined) return { text };
    const url = this.#remoteUrls.get(name);
    // People patch what they vendor, and reload what they downloaded.
    if (url) return { path: this.#graph.module(url)!.local!, isSealed: false };
    const path = normalize(name);
    const isSealed = this.#npm.isSealed(name);
    // Only a `/// <reference path>` names a file that no resolution has found.
    const exists = this.#found.has(name) ||
      (isSealed ? kindOf(path) : this.#inputs.kind(path)) === "file";
    if (!exists) return undefined;
    // The file's imports resolve by the config above it.
    if (this.isLocal(name)) this.#configs.ownersOf(dirname(path));
    return { path, isSealed };
  }

  /** The name of the file with the types for an import. */
  resolve(specifier: string, importer: string): string | undefined {
    const target = this.#isInNpm(importer)
      ? this.#npm.resolveImport(specifier, importer) ??
        (isNodeModule(specifier) ? NODE_MODULE : undefined)
      : this.#nameOfImport(
        specifier,
        importer,
        this.#graph.resolve(specifier, this.urlOf(importer)),
      );
    if (target) {
      this.imports.push({ importer, specifier, target });
      this.#found.add(target);
    }
    return target;
  }

  #nameOfImport(
    specifier: string,
    importer: string,
    url: string | undefined,
  ): string | undefined {
    // TypeScript looks in node_modules where Deno does, and its looks are recorded.
    const isLookedUp = !this.#remoteUrls.has(importer) ||
      specifier.startsWith("npm:");
    const names = isLookedUp ? this.#configs.installedNamesOf(specifier) : [];
    const [installed] = names.map((name) =>
      this.#npm.resolveImport(name, importer)
    );
    // There Deno names a package's code, not its declarations.
    const declarations = url?.includes("/node_modules/") && installed;
    return declarations || (url && this.nameOf(url));
  }

  #find(url: string): string | undefined {
    if (url.startsWith("node:")) return NODE_MODULE;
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

  #isInNpm(name: string): boolean {
    return name.includes("/node_modules/") ||
      this.#npm.packageOf(name) !== undefined;
  }
}

function isNodeModule(specifier: string): boolean {
  return specifier.startsWith("node:") || builtinModules.includes(specifier);
}
