import { dirname, join } from "@std/path";
import { parse } from "jsonc-parser";
import { CONFIG_NAMES } from "../base/glob.ts";
import { resolveUserPath } from "../base/paths.ts";
import type { ProjectContext } from "../project/context.ts";
import type { Inputs } from "../project/inputs.ts";

/** A deno.json, package.json or tsconfig.json. Deno reports what is wrong in one. */
export interface ConfigFile {
  readonly folder: string;
  readonly values: Readonly<Record<string, unknown>>;
}

/** The files that steer Deno's resolution. Reading one makes it an input of the run. */
export class DenoConfigs {
  /** The workspace's config, if there is one, and then the project's. */
  readonly chain: readonly ConfigFile[];
  readonly #inputs: Inputs;
  readonly #owners = new Map<string, readonly ConfigFile[]>();

  constructor({ project, manifest, inputs }: ProjectContext) {
    this.#inputs = inputs;
    const own = { folder: project.root, values: Object(manifest.value) };
    const workspace = own.values.workspace ? undefined : this.#workspace(own);
    this.chain = workspace ? [workspace, own] : [own];
    for (const config of this.chain) {
      this.#readImportMap(config);
      this.read(join(config.folder, "package.json"));
    }
  }

  /** The path of the lock file, where one is in use. */
  get lockFile(): string | undefined {
    const { folder, values: { lock } } = this.chain[0];
    if (lock === false) return undefined;
    const path = typeof lock === "string" ? lock : Object(lock).path;
    return resolveUserPath(
      folder,
      typeof path === "string" ? path : "deno.lock",
    );
  }

  /** Whether Deno would fill a node_modules folder by itself. */
  get installsPackages(): boolean {
    const { nodeModulesDir, vendor } = this.chain[0].values;
    return nodeModulesDir === "auto" || nodeModulesDir === true ||
      (nodeModulesDir === undefined && vendor === true);
  }

  /** The folder of vendored modules, where the project has one already. */
  get vendorFolder(): string | undefined {
    const { folder, values } = this.chain[0];
    const path = join(folder, "vendor");
    return values.vendor === true && this.#inputs.kind(path) === "folder"
      ? path
      : undefined;
  }

  recordLockFile(): void {
    const path = this.lockFile;
    if (path && this.#inputs.kind(path) === "file") this.#inputs.bytes(path);
  }

  read(path: string): ConfigFile | undefined {
    if (this.#inputs.kind(path) !== "file") return undefined;
    const values = Object(parse(this.#inputs.text(path).text));
    return { folder: dirname(path), values };
  }

  /** The configs of the nearest folder, this or one above, that has any. */
  ownersOf(folder: string): readonly ConfigFile[] {
    let owners = this.#owners.get(folder);
    if (owners) return owners;
    owners = [...CONFIG_NAMES, "package.json"].flatMap((name) =>
      this.read(join(folder, name)) ?? []
    );
    for (const owner of owners) this.#readImportMap(owner);
    if (owners.length === 0 && dirname(folder) !== folder) {
      owners = this.ownersOf(dirname(folder));
    }
    this.#owners.set(folder, owners);
    return owners;
  }

  #workspace({ folder }: ConfigFile): ConfigFile | undefined {
    // A member has no lock file of its own.
    if (this.#inputs.kind(join(folder, "deno.lock"))) return undefined;
    while (dirname(folder) !== folder) {
      const owners = this.ownersOf(dirname(folder));
      if (owners.length === 0) break;
      if (owners.some(({ values }) => values.workspace ?? values.workspaces)) {
        return owners[0];
      }
      folder = owners[0].folder;
    }
    return undefined;
  }

  #readImportMap({ folder, values: { importMap } }: ConfigFile): void {
    if (typeof importMap === "string") {
      this.read(resolveUserPath(folder, importMap));
    }
  }
}
