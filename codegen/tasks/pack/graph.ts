// Deno's answer to where each import leads.

import { fromFileUrl } from "@std/path";
import { type ModuleInfo, readDenoInfo } from "../../program/deno_info.ts";
import type { Project } from "../../project/project.ts";
import type { Reference } from "./find_references.ts";
import type { Workspace } from "./workspace.ts";

/** The end of the specifier that JSX makes a module import. */
export const JSX_RUNTIME = /\/jsx-(?:dev-)?runtime$/;

/** The modules below some entry points. */
export class Graph {
  readonly #project: Project;
  readonly #workspace: Workspace;
  readonly #modules = new Map<string, ModuleInfo>();
  readonly #redirects = new Map<string, string>();

  constructor(project: Project, workspace: Workspace) {
    this.#project = project;
    this.#workspace = workspace;
  }

  /** Asks Deno about those of the paths that it has not yet told of. */
  async load(paths: readonly string[]): Promise<void> {
    const unknown = paths.filter((path) => !this.#modules.has(path));
    if (unknown.length === 0) return;
    const info = await readDenoInfo(this.#project, this.#workspace, unknown);
    for (const module of info.modules) {
      if (module.specifier.startsWith("file:")) {
        this.#modules.set(fromFileUrl(module.specifier), module);
      }
    }
    for (const [from, to] of Object.entries(info.redirects)) {
      this.#redirects.set(from, to);
    }
  }

  /** The address, with its exact version, that Deno loads for a package's URL. */
  redirectOf(url: string): string {
    return this.#redirects.get(url) ?? url;
  }

  /** The URL that a reference in a module stands for. */
  resolve(
    path: string,
    { kind, specifier, subject }: Reference,
  ): string | undefined {
    if (kind === "types") {
      return this.#dependency(path, subject)?.type?.specifier;
    }
    if (kind === "jsxImportSource") return this.jsxRuntime(path)?.code;
    if (kind === "jsxImportSourceTypes") return this.jsxRuntime(path)?.type;
    const dependency = this.#dependency(path, specifier);
    if (dependency) return (dependency.code ?? dependency.type)?.specifier;
    // JavaScript names its own declarations apart from its imports.
    return kind === "declaration"
      ? this.#modules.get(path)?.typesDependency?.dependency.specifier
      : undefined;
  }

  /** The local file that has the types of an import, where its code is in another. */
  declarationsOf(path: string, specifier: string): string | undefined {
    const { code, type } = this.#dependency(path, specifier) ?? {};
    if (!code || !type?.specifier) return undefined;
    const url = this.redirectOf(type.specifier);
    return /^file:.*\.d\.[mc]?ts$/.test(url) ? fromFileUrl(url) : undefined;
  }

  /** The local declarations that a JavaScript module names as its own. */
  ownTypesOf(path: string): string | undefined {
    const url = this.#modules.get(path)?.typesDependency?.dependency.specifier;
    return url?.startsWith("file:") ? fromFileUrl(url) : undefined;
  }

  /** What a module imports for its JSX. */
  jsxRuntime(
    path: string,
  ): { specifier: string; code?: string; type?: string } | undefined {
    const found = this.#modules.get(path)?.dependencies?.find((each) =>
      /x$/i.test(path) && JSX_RUNTIME.test(each.specifier)
    );
    return found && {
      specifier: found.specifier,
      code: found.code?.specifier,
      type: found.type?.specifier,
    };
  }

  #dependency(path: string, specifier: string | undefined) {
    return this.#modules.get(path)?.dependencies
      ?.find((each) => each.specifier === specifier);
  }
}
