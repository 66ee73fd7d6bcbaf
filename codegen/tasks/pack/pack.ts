import type { ProjectOptions } from "../../config/config_file.ts";
import type { Diagnostic } from "../../diagnostics.ts";

/** What {@linkcode pack} packs, and where to. `cwd` or `config` names the member. */
export interface PackOptions extends ProjectOptions {
  /** The version to stamp. Default: the property `Version`, which is the deno.json's. */
  readonly version?: string;
  /** The folder to write into, from `cwd`. Default: `talaria.pack.out`, else the member's `dist`. */
  readonly out?: string;
  /** Accepts exports that lack explicit types. The tarball then has no declarations. */
  readonly allowSlowTypes?: boolean;
}

/** What {@linkcode pack} made. Paths are absolute. */
export interface PackResult {
  /** The package's name. */
  readonly name: string;
  /** The version that it got. */
  readonly version: string;
  /** The npm tarball. */
  readonly tarball: string;
  /** The staged folder, from which `deno publish` works. */
  readonly folder: string;
  /** The names of the private members that the package holds. */
  readonly inlined: readonly string[];
  /** The version range of each package that the tarball depends on. */
  readonly dependencies: Readonly<Record<string, string>>;
  /** What deserves a look, such as an import that cannot be followed. */
  readonly warnings: readonly Diagnostic[];
}

/**
 * Makes one package of a workspace member and the private members that it
 * imports: a folder for `deno publish`, and a tarball for npm.
 *
 * @throws {InputError} With every problem found. No file has changed then.
 *
 * @example
 * ```ts
 * import { pack } from "@talaria/kit/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const cwd = await Deno.makeTempDir();
 * const config = { name: "@acme/one", license: "MIT", exports: "./mod.ts" };
 * await Deno.writeTextFile(`${cwd}/deno.json`, JSON.stringify(config));
 * await Deno.writeTextFile(`${cwd}/mod.ts`, "export const one = 1;");
 *
 * const { tarball } = await pack({ cwd, version: "1.0.0" });
 * assertEquals(tarball.endsWith("acme-one-1.0.0.tgz"), true);
 * await Deno.remove(cwd, { recursive: true });
 * ```
 */
export async function pack(options: PackOptions = {}): Promise<PackResult> {
  // It loads TypeScript, which no other task should have to wait for.
  const { buildPackage } = await import("./build.ts");
  return await buildPackage(options);
}
