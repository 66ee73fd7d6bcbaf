import type { PackOptions, PackResult } from "../tasks/pack/types.ts";
import { GENERATORS } from "./generators.ts";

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
  const { buildPackage } = await import("../tasks/pack/build.ts");
  return await buildPackage(options, GENERATORS);
}
