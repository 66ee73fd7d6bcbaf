// The packages around the member, and where their files go in the staged folder.

import { basename, dirname, join } from "@std/path";
import { CONFIG_NAMES, findFiles } from "../../base/glob.ts";
import { isInside, relativePath, resolveUserPath } from "../../base/paths.ts";
import { type ConfigFile, DenoConfigs } from "../../program/deno_configs.ts";
import type { GeneratorContext } from "../../run/generator.ts";

/** A folder with a deno.json, a package.json or both. */
export interface Owner extends ConfigFile {
  readonly name: string | undefined;
  /** Whether a registry can have it. */
  readonly isPublished: boolean;
  readonly hasDenoConfig: boolean;
}

/** Files that would steer Deno or Node, were they staged under their own names. */
export const MANIFEST_NAMES: readonly string[] = [
  ...CONFIG_NAMES,
  "jsr.json",
  "jsr.jsonc",
  "package.json",
];

const OUTSIDE_FOLDER = "_members";

/** The workspace of the member that is packed. */
export class Workspace extends DenoConfigs {
  readonly member: Owner;
  readonly #context: GeneratorContext;
  readonly #owners = new Map<string, Owner>();

  constructor(context: GeneratorContext) {
    super(context);
    this.#context = context;
    this.member = this.#toOwner([this.chain.at(-1)!]);
    this.#owners.set(this.member.folder, this.member);
  }

  /** Makes Deno name packages by their versions, and not by paths into node_modules. */
  override get installsPackages(): boolean {
    return true;
  }

  /** Whether the root, a member or a link has a package.json. */
  get hasNpmPackages(): boolean {
    const { folder, values: { workspace, links } } = this.chain[0];
    const folders = [".", Object(workspace).members ?? workspace, links]
      .flatMap((each) => each ?? []);
    return findFiles(folder, folders.map((each) => `${each}/package.json`))
      .length > 0;
  }

  /** The nearest package above a file. A file in none counts as the workspace's. */
  ownerOf(path: string): Owner {
    const found = dirname(path) === this.member.folder
      ? [this.member]
      : this.ownersOf(dirname(path));
    const configs = found.length > 0 ? found : [this.chain[0]];
    const { folder } = configs[0];
    if (!this.#owners.has(folder)) {
      this.#owners.set(folder, this.#toOwner(configs));
    }
    return this.#owners.get(folder)!;
  }

  /** The import map that applies to a package's files. */
  importsOf(owner: Owner): Record<string, unknown> {
    return Object.assign(
      {},
      ...[this.chain[0], owner].map(({ folder, values }) =>
        typeof values.importMap === "string"
          ? this.read(resolveUserPath(folder, values.importMap))?.values.imports
          : values.imports
      ),
    );
  }

  /** A file's path in the staged folder. The member's own files keep theirs. */
  stagedPath(path: string): string {
    const name = isInside(this.member.folder, path)
      ? relativePath(this.member.folder, path)
      : `${OUTSIDE_FOLDER}/${
        relativePath(this.chain[0].folder, path).replaceAll(
          /(?<=^|\/)\.\.(?=\/)/g,
          "_",
        )
      }`;
    return MANIFEST_NAMES.includes(basename(path))
      ? name.replace(/[^/]+$/, "_$&")
      : name;
  }

  #toOwner(configs: readonly ConfigFile[]): Owner {
    const { folder } = configs[0];
    const values = Object.assign(
      {},
      ...configs.map((config) => config.values).reverse(),
    );
    const name = typeof values.name === "string" ? values.name : undefined;
    return {
      folder,
      values,
      name,
      isPublished: name !== undefined && typeof values.version === "string" &&
        values.publish !== false && values.private !== true,
      hasDenoConfig: CONFIG_NAMES.some((config) =>
        this.#context.inputs.kind(join(folder, config))
      ),
    };
  }
}
