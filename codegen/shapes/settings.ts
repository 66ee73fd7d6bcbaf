import type { ConfigNode } from "../project/config_node.ts";

/** What a factory can do beyond validating, each with a share of the run time. */
export const MODES = ["coerce", "encode", "jsonSchema"] as const;

export type Mode = typeof MODES[number];

/** The `shapes` section of the config. */
export interface Settings {
  readonly isStrict: boolean;
  /** Whether `@format` and the other tags behind `constraints: "all"` count. */
  readonly hasAllConstraints: boolean;
  /** A list has the modes that code outside the project calls. */
  readonly modes: "used" | Mode[] | undefined;
}

export function readSettings(section: ConfigNode): Settings {
  section.allow(["strict", "constraints", "modes"]);
  const modes = section.get("modes");
  return {
    isStrict: section.get("strict").boolean() ?? false,
    hasAllConstraints:
      section.get("constraints").oneOf(["basic", "all"]) === "all",
    modes: modes.type === "array"
      ? modes.items().flatMap((item) => item.oneOf(MODES) ?? [])
      : modes.oneOf(["used"]),
  };
}
