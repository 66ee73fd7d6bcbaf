import { basename, join } from "@std/path";
import ts from "typescript";
import type { Inputs } from "../project/inputs.ts";
import type { NpmPackage } from "./deno_info.ts";
import type { ModuleGraph } from "./module_graph.ts";
import { packageDisk } from "./package_disk.ts";

// Deno's cache has no node_modules, so TypeScript is shown one that holds it all.
const SHOWN = "/talaria-npm/node_modules";
const SHOWN_PACKAGE = /^\/talaria-npm\/node_modules\/((?:@[^/]+\/)?[^/]+)(.*)/;

/** Finds the declarations in npm packages, by TypeScript's rules for package.json. */
export class NpmModules {
  readonly #graph: ModuleGraph;
  readonly #options: ts.CompilerOptions;
  readonly #disk: ReturnType<typeof packageDisk>;
  readonly #cache: ts.ModuleResolutionCache;
  readonly #byName = new Map<string, NpmPackage>();
  readonly #byFile = new Map<string, NpmPackage | undefined>();
  readonly #byFolder = new Map<string, NpmPackage>();

  constructor(graph: ModuleGraph, options: ts.CompilerOptions, inputs: Inputs) {
    this.#disk = packageDisk(inputs, (name) => this.isSealed(name));
    this.#cache = ts.createModuleResolutionCache("/", (name) => name, options);
    this.#graph = graph;
    this.#options = options;
    for (const found of graph.packages.values()) {
      this.#byName.set(found.name, found);
      if (found.localPath) this.#byFolder.set(slashed(found.localPath), found);
    }
  }

  /** The package that holds a file. */
  packageOf(name: string): NpmPackage | undefined {
    if (!this.#byFile.has(name)) this.#byFile.set(name, this.#findOwner(name));
    return this.#byFile.get(name);
  }

  /** Whether a path is in Deno's cache, where a version of a package never changes. */
  isSealed(name: string): boolean {
    const { localPath, version } = this.packageOf(name) ?? {};
    return localPath !== undefined && !name.includes("/node_modules/") &&
      basename(localPath).startsWith(version!);
  }

  #findOwner(name: string): NpmPackage | undefined {
    for (let end = name.length; end > 0; end = name.lastIndexOf("/", end - 1)) {
      const found = this.#byFolder.get(name.slice(0, end));
      if (found) return found;
    }
    return undefined;
  }

  /** The file for a URL such as `npm:/hono@5.0.3/cors`. */
  resolveUrl(url: string): string | undefined {
    const found = this.#graph.packages.get(
      this.#graph.module(url)?.npmPackage ?? "",
    );
    const subpath = url.replace(/^npm:\/?@?[^@]+@[^/]+/, "");
    return found && this.#resolveAmong([found], found.name + subpath);
  }

  /** The file for an import by Node's rules. */
  resolveImport(specifier: string, importer: string): string | undefined {
    const sibling = this.#plainSibling(specifier, importer);
    if (sibling) return sibling;
    const owner = this.packageOf(importer);
    // No node_modules folder above Deno's cache has a say in it.
    const isOutward = this.isSealed(importer) && !/^[.#]/.test(specifier) &&
      !`${specifier}/`.startsWith(`${owner!.name}/`);
    const direct = isOutward
      ? undefined
      : this.#resolve(specifier, importer, this.#disk, this.#cache);
    if (direct || !owner) return direct;
    const dependencies = owner.dependencies.flatMap((id) =>
      this.#graph.packages.get(id) ?? []
    );
    return this.#resolveAmong(dependencies, specifier);
  }

  /** Nearly every import in a package names a declaration file so, which is quick to see. */
  #plainSibling(specifier: string, importer: string): string | undefined {
    const name = /^(\.\.?\/(?:[\w.-]+\/)*[\w-]+)(?:\.js)?$/.exec(specifier)
      ?.[1];
    if (!name) return undefined;
    const stem = slashed(join(importer, "..", name));
    const has = (extension: string) => this.#disk.fileExists(stem + extension);
    return has(".d.ts") && !has(".ts") && !has(".tsx")
      ? `${stem}.d.ts`
      : undefined;
  }

  #resolveAmong(
    preferred: NpmPackage[],
    specifier: string,
  ): string | undefined {
    const realpath = (path: string) =>
      path.replace(SHOWN_PACKAGE, (whole, name, rest) => {
        const found = preferred.find((each) => each.name === name) ??
          this.#byName.get(name);
        return found?.localPath ? slashed(found.localPath) + rest : whole;
      });
    const disk = this.#disk;
    return this.#resolve(specifier, `${SHOWN}/../importer.ts`, {
      realpath,
      fileExists(path) {
        const real = realpath(path);
        return real !== path && disk.fileExists(real);
      },
      readFile: (path) => disk.readFile(realpath(path)),
    });
  }

  #resolve(
    specifier: string,
    importer: string,
    host: ts.ModuleResolutionHost,
    cache?: ts.ModuleResolutionCache,
  ): string | undefined {
    return ts.resolveModuleName(specifier, importer, this.#options, host, cache)
      .resolvedModule?.resolvedFileName;
  }
}

/** A path as TypeScript writes it. */
export function slashed(path: string): string {
  return Deno.build.os === "windows" ? path.replaceAll("\\", "/") : path;
}
