import type { GlobMatch } from "../base/glob.ts";
import type { ConfigNode } from "../project/config_node.ts";
import type { ProjectContext } from "../project/context.ts";

/** The files that the config's globs match. Warns where there is none. */
export function matchFiles(
  { inputs, diagnostics }: ProjectContext,
  node: ConfigNode,
): GlobMatch[] {
  const patterns = node.strings() ?? [];
  if (patterns.length === 0) return [];
  const matches = diagnostics.attempt(() => inputs.glob(patterns));
  if (matches?.length === 0) {
    diagnostics.warn(node.place, {
      code: "glob-no-match",
      message: `No file matches ${node.label}`,
      hint: "Correct the patterns. They start at the folder of the config.",
    });
  }
  return matches ?? [];
}
