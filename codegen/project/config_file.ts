import { dirname, join, resolve } from "@std/path";
import { CONFIG_NAMES } from "../base/glob.ts";
import { resolveUserPath } from "../base/paths.ts";
import { kindOf, readText } from "../base/read.ts";

/** Which project to open, and with what properties. */
export interface ProjectOptions {
  /** The folder to look for a deno.json in, and then above. Default: the current one. */
  readonly cwd?: string;
  /** The config file to use instead, relative to `cwd`. */
  readonly config?: string;
  /** Values for `$(Name)`, which win over the environment and the config. */
  readonly properties?: Readonly<Record<string, string>>;
}

/** The config file that the options name, or the nearest one. */
export function configFileFor(
  { cwd = ".", config }: ProjectOptions,
): string | undefined {
  const path = resolveUserPath(resolve(cwd), config ?? ".");
  return config === undefined ? findConfigFile(path) : path;
}

/** The deno.json or deno.jsonc of this folder or the nearest one above. */
export function findConfigFile(folder: string): string | undefined {
  return configFileIn(folder) ??
    (dirname(folder) === folder ? undefined : findConfigFile(dirname(folder)));
}

/** The `version` of the package.json in a folder. Deno reports one that is broken. */
export function packageVersion(folder: string): string | undefined {
  try {
    const { version } = JSON.parse(readText(join(folder, "package.json")).text);
    return typeof version === "string" ? version : undefined;
  } catch {
    return undefined;
  }
}

/** The deno.json or deno.jsonc of this very folder. */
export function configFileIn(folder: string): string | undefined {
  return CONFIG_NAMES.map((name) => join(folder, name)).find((file) =>
    kindOf(file) === "file"
  );
}
