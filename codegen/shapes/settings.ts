import type { ConfigNode } from "../project/config_node.ts";

/** What a factory can do beyond validating, each with a share of the run time. */
export const MODES = ["coerce", "encode", "jsonSchema"] as const;

/** The `shapes` section of the config. */
export interface Settings {
  readonly isStrict: boolean;
  /** Whether `@format` and the other tags behind `constraints: "all"` count. */
  readonly hasAllConstraints: boolean;
  readonly modes: readonly typeof MODES[number][];
}

export function readSettings(section: ConfigNode): Settings {
  section.allow(["strict", "constraints", "omit"]);
  const omitted = section.get("omit").items().map((item) => item.oneOf(MODES));
  return {
    isStrict: section.get("strict").boolean() ?? false,
    hasAllConstraints:
      section.get("constraints").oneOf(["basic", "all"]) === "all",
    modes: MODES.filter((mode) => !omitted.includes(mode)),
  };
}
