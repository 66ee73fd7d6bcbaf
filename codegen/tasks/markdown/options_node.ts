import { Diagnostics } from "../../base/diagnostics.ts";
import { parseJsonSource } from "../../base/json_source.ts";
import { SourceText } from "../../base/source_text.ts";
import { ConfigNode } from "../../project/config_node.ts";

/** A function's options as a config value, so that one reader checks both. */
export function optionsNode(
  options: object,
  diagnostics: Diagnostics,
): ConfigNode {
  const source = new SourceText("<options>", JSON.stringify(options, null, 2));
  return new ConfigNode(
    { source, diagnostics, expand: (text) => text },
    parseJsonSource(source),
    "options",
  );
}

/** A config section as an object with these keys; `true` and `false` stand for `{}`. */
export function sectionOf(
  node: ConfigNode,
  keys: readonly string[],
): (key: string) => ConfigNode {
  const section = node.type === "boolean"
    ? optionsNode({}, new Diagnostics())
    : node.allow(keys);
  return (key) => section.get(key);
}
