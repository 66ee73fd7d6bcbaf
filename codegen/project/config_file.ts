import { dirname, join, resolve } from "@std/path";
import { CONFIG_NAMES } from "../base/glob.ts";
import { resolveUserPath } from "../base/paths.ts";
import { kindOf } from "../base/read.ts";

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
  return config === undefined
    ? findConfigFile(resolve(cwd))
    : resolveUserPath(resolve(cwd), config);
}

/** The deno.json or deno.jsonc of this folder or the nearest one above. */
export function findConfigFile(folder: string): string | undefined {
  return configFileIn(folder) ??
    (dirname(folder) === folder ? undefined : findConfigFile(dirname(folder)));
}

/** The deno.json or deno.jsonc of this very folder. */
export function configFileIn(folder: string): string | undefined {
  return CONFIG_NAMES.map((name) => join(folder, name)).find((file) =>
    kindOf(file) === "file"
  );
}
