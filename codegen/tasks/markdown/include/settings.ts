import { MAX_FILE_SIZE } from "../../../base/limits.ts";
import type { ConfigNode } from "../../../project/config_node.ts";
import { sectionOf } from "../options_node.ts";
import type { DownloadLimits } from "./download.ts";

/** What an include may reach besides the repository's files. */
export interface Access {
  readonly allowOutside: boolean;
  /** Absent where downloads are not enabled. */
  readonly remote?: DownloadLimits;
}

/** The `talaria.include` section. */
export interface IncludeSettings {
  /** Absent for all Markdown files. */
  readonly files?: readonly string[];
  readonly exclude: readonly string[];
  readonly access: Access;
  /** Each copy's path, with the config value that names its source. */
  readonly flatten: readonly [string, ConfigNode][];
}

/** The keys that `readAccess` reads. */
export const ACCESS_KEYS: readonly string[] = ["remote", "allowOutside"];

/** The limits of a download where none are set. */
export const DEFAULT_LIMITS: DownloadLimits = { timeout: 10, maxSize: 2 ** 20 };

const LONGEST_TIMEOUT = 3600;

/** Reads `talaria.include`, which may be absent. */
export function readIncludeSettings(node: ConfigNode): IncludeSettings {
  const get = sectionOf(node, ["files", "exclude", "flatten", ...ACCESS_KEYS]);
  return {
    files: get("files").strings(),
    exclude: get("exclude").strings() ?? [],
    access: readAccess(get),
    flatten: get("flatten").entries(),
  };
}

/** Reads `remote` and `allowOutside`, each of which falls back to `inherited`. */
export function readAccess(
  get: (key: string) => ConfigNode,
  inherited: Access = { allowOutside: false },
): Access {
  return {
    allowOutside: get("allowOutside").boolean() ?? inherited.allowOutside,
    remote: get("remote").exists ? readLimits(get("remote")) : inherited.remote,
  };
}

function readLimits(node: ConfigNode): DownloadLimits | undefined {
  if (node.value === false) return undefined;
  const get = sectionOf(node, ["timeout", "maxSize"]);
  return {
    timeout: upTo(LONGEST_TIMEOUT, get("timeout")) ?? DEFAULT_LIMITS.timeout,
    maxSize: upTo(MAX_FILE_SIZE, get("maxSize")) ?? DEFAULT_LIMITS.maxSize,
  };
}

function upTo(most: number, node: ConfigNode): number | undefined {
  const value = node.number();
  if (value === undefined || value > 0 && value <= most) return value;
  node.error({
    code: "config-wrong-value",
    message: `Cannot read the config: ${node.label} cannot be ${value}`,
    hint: `Write a number above 0 and up to ${most}.`,
  });
}
