import {
  type DenoInfo,
  type ModuleInfo,
  type NpmPackage,
  urlOfPath,
} from "./deno_info.ts";

/** Deno's answers on where each import leads. Modules are named by URL. */
export class ModuleGraph {
  /** By id, such as `rxjs@7.8.2`. */
  readonly packages = new Map<string, NpmPackage>();
  readonly #modules = new Map<string, ModuleInfo>();
  readonly #redirects = new Map<string, string>();
  readonly #roots = new Map<string, string>();

  /** Takes in an answer, which may be the one for a single specifier. */
  add(info: DenoInfo, specifier?: string): void {
    for (const module of info.modules) {
      this.#modules.set(module.specifier, module);
    }
    for (const [from, to] of Object.entries(info.redirects)) {
      this.#redirects.set(from, to);
    }
    for (const [id, found] of Object.entries(info.npmPackages ?? {})) {
      this.packages.set(id, found);
    }
    if (specifier !== undefined) this.#roots.set(specifier, info.roots[0]);
  }

  module(url: string): ModuleInfo | undefined {
    return this.#modules.get(url);
  }

  /** Each import that leads somewhere, as written and as a URL. */
  *imports(): Generator<{ written: string; url: string }> {
    for (const { dependencies = [] } of this.#modules.values()) {
      for (const { specifier: written, code, type } of dependencies) {
        const url = type?.specifier ?? code?.specifier;
        if (url) yield { written, url: this.#follow(url) };
      }
    }
  }

  /** Each specifier, such as a range of versions, that stands for another module. */
  *redirects(): Generator<[string, ModuleInfo]> {
    for (const from of this.#redirects.keys()) {
      const module = this.module(this.#follow(from));
      if (module) yield [from, module];
    }
  }

  /** The files of the modules that name another as their types, which TypeScript never sees. */
  *filesWithTypesElsewhere(): Generator<string> {
    for (const { local, typesDependency } of this.#modules.values()) {
      if (local && typesDependency) yield local;
    }
  }

  /** The module with the types for an absolute path or a specifier that was a root. */
  resolveRoot(specifier: string): string | undefined {
    const url = urlOfPath(specifier) ?? this.#roots.get(specifier);
    return url && this.#typesOf(url);
  }

  /** The module with the types for an import. */
  resolve(specifier: string, importer: string): string | undefined {
    const { type, code } =
      this.module(importer)?.dependencies?.find((dependency) =>
        dependency.specifier === specifier
      ) ?? {};
    // A module that this run has yet to write is unknown to Deno.
    const url = type?.specifier ?? code?.specifier ??
      (specifier.startsWith(".")
        ? URL.parse(specifier, importer)?.href
        : this.#roots.get(specifier));
    return url && this.#typesOf(url);
  }

  #typesOf(url: string): string {
    const target = this.#follow(url);
    const types = this.module(target)?.typesDependency?.dependency.specifier;
    return types ? this.#follow(types) : target;
  }

  #follow(url: string): string {
    const seen = new Set<string>();
    while (this.#redirects.has(url) && !seen.has(url)) {
      seen.add(url);
      url = this.#redirects.get(url)!;
    }
    return url;
  }
}
