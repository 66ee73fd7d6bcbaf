// `deno info` does not tell which file of a vendor folder holds a module.

import { join } from "@std/path";
import { statOf } from "../base/read.ts";
import type { DenoInfo, ModuleInfo } from "./deno_info.ts";

/**
 * Gives each download its file in the vendor folder. Deno stores long or odd
 * names under a hash; those come from its cache, which `readCached` asks about.
 */
export async function withVendoredFiles(
  info: DenoInfo,
  folder: string,
  readCached: () => Promise<DenoInfo>,
): Promise<DenoInfo> {
  const modules: ModuleInfo[] = [];
  let cached: DenoInfo | undefined;
  for (const module of info.modules) {
    const { specifier, error } = module;
    let { local } = module;
    if (!local && !error && /^https?:/.test(specifier)) {
      local = plainFileOf(specifier, folder) ??
        (cached ??= await readCached()).modules
          .find((each) => each.specifier === specifier)?.local;
    }
    modules.push({ ...module, local });
  }
  return { ...info, modules };
}

function plainFileOf(specifier: string, folder: string): string | undefined {
  const { protocol, host, pathname, search } = new URL(specifier);
  const origin = (protocol === "http:" ? "http_" : "") + host.replace(":", "_");
  const path = join(folder, origin, pathname);
  return !search && statOf(path)?.isFile ? path : undefined;
}
