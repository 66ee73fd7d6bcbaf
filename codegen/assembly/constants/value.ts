// Reads the value of one constant, in any of the forms that the config allows.

import { parseJsonSource } from "../../base/json_source.ts";
import { resolveUserPath } from "../../base/paths.ts";
import { ConfigNode } from "../../project/config_node.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import { convert, plainValue, SCALAR_TYPES } from "../convert.ts";
import { type Literal, readLiteral } from "../value_code.ts";
import { searchFolders } from "./folders.ts";

/** A constant's value: data, or the user's own code. */
export type ConstantValue =
  | { readonly data: unknown }
  | Literal;

/** The keys that may stand beside each source of a value, `comment` aside. */
const SOURCES = {
  value: ["type"],
  literal: [],
  json: ["query", "type"],
  folders: ["recursive", "exclude"],
};

/** Gives nothing where the value has an error, which it reports or throws. */
export async function readValue(
  context: GeneratorContext,
  node: ConfigNode,
): Promise<ConstantValue | undefined> {
  if (node.type !== "object") return { data: plainValue(node) };
  const names = Object.keys(SOURCES) as (keyof typeof SOURCES)[];
  const [source, ...others] = names.filter((name) => node.get(name).exists);
  if (source === undefined || others.length > 0) {
    node.allow([
      ...new Set([...names, ...Object.values(SOURCES).flat()]),
      "comment",
    ]);
    node.error({
      code: "constant-source",
      message: `Cannot read ${node.label}: it needs exactly one of ${
        names.join(", ")
      }`,
      hint:
        'Write { "value": ... } for an object, or dotted names for a group.',
    });
    return undefined;
  }
  node.allow([source, ...SOURCES[source], "comment"]);
  switch (source) {
    case "value":
      return { data: converter(node)(node.get("value")) };
    case "literal":
      return await readLiteral(node.get("literal"));
    case "json":
      return await readQueried(context, node);
    case "folders":
      return {
        data: searchFolders(context.inputs, {
          base: context.project.root,
          roots: node.get("folders").strings() ?? [],
          recursive: node.get("recursive").boolean() ?? false,
          exclude: node.get("exclude").strings() ?? [],
          namedAt: node.get("folders").place,
        }),
      };
  }
}

/** Converts to the constant's `type`, an array item by item. */
function converter(constant: ConfigNode): (value: ConfigNode) => unknown {
  const type = constant.get("type").oneOf(SCALAR_TYPES);
  if (type === undefined) return plainValue;
  return (value) =>
    value.type === "array"
      ? value.items().map((item) => convert(item, type))
      : convert(value, type);
}

async function readQueried(
  { inputs, project, diagnostics }: GeneratorContext,
  node: ConfigNode,
): Promise<ConstantValue | undefined> {
  const [fileNode, queryNode] = [node.get("json"), node.get("query")];
  const [file, query = "$"] = [fileNode.string(), queryNode.string()];
  const toData = converter(node);
  if (file === undefined) return undefined;

  const { compileQuery } = await import("../../base/json_query.ts");
  const select = diagnostics.attempt(() =>
    compileQuery(query, queryNode.place)
  );
  const source = inputs.text(
    resolveUserPath(project.root, file),
    fileNode.place,
  );
  const root = parseJsonSource(source);
  if (!select) return undefined;
  // `$(Name)` in another file is just text.
  const scope = { source, diagnostics, expand: (text: string) => text };
  const found = select(root).map((match) =>
    toData(new ConfigNode(scope, match, node.label, match.offset))
  );
  if (found.length > 0) return { data: found.length > 1 ? found : found[0] };
  queryNode.error({
    code: "query-no-match",
    message: `Cannot read ${node.label}: nothing in ${file} matches ${query}`,
    hint: "Correct the query, or add the value to the file.",
  });
}
