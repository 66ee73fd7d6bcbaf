import { startOf } from "../../base/diagnostics.ts";
import { relativePath } from "../../base/paths.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import { undeclaredProperty } from "../../project/properties.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import { convert, SCALAR_TYPES } from "../convert.ts";
import { matchFiles } from "../match_files.ts";
import { memberName, type Named, nameFiles } from "../members.ts";
import { type ConstantValue, readValue } from "./value.ts";

/** A member of `Project`, `Metadata` or `Constants`. */
export interface Constant extends Named {
  readonly value: ConstantValue;
  readonly comment?: string;
}

/** Reads `constants` or `metadata`. */
export async function readConstants(
  context: GeneratorContext,
  section: ConfigNode,
): Promise<Constant[]> {
  const constants: Constant[] = [];
  for (const [name, node] of section.entries()) {
    // One with an error still takes its name, so that a collision shows too.
    const value = await context.diagnostics.attemptAsync(() =>
      readValue(context, node)
    ) ?? { data: null };
    constants.push(dotted(name, node, value));
  }
  return constants;
}

/** Reads `project`: the properties to expose. */
export function readProjectProperties(
  { config, project: { properties } }: GeneratorContext,
): Constant[] {
  return config.get("project").items().flatMap((node) => {
    const options = node.type === "object"
      ? node.allow(["name", "type", "comment"])
      : undefined;
    const name = (options?.get("name").required() ?? node).verbatim();
    if (name === undefined) return [];
    const text = properties.get(name);
    if (text === undefined) {
      node.error(undeclaredProperty(name, properties));
      return [];
    }
    const declared = config.get("properties").get(name).type;
    const type = options?.get("type").oneOf(SCALAR_TYPES) ??
      (declared === "number" || declared === "boolean" ? declared : "string");
    return [dotted(name, node, { data: convert(node, type, text) })];
  });
}

/** Reads `fileConstants`: each file's path, named after that path. */
export function readFileConstants(context: GeneratorContext): Constant[] {
  const files = matchFiles(context, context.config.get("fileConstants"))
    .map(({ path }) => ({
      path: relativePath(context.project.root, path),
      place: startOf(path),
    }));
  return nameFiles(files).map(({ names, path, place }) => ({
    names,
    label: path,
    place,
    value: { data: path },
  }));
}

function dotted(
  name: string,
  node: ConfigNode,
  value: ConstantValue,
): Constant {
  return {
    names: name.split(".").map(memberName),
    label: name,
    place: node.place,
    value,
    comment: node.type === "object" ? node.get("comment").string() : undefined,
  };
}
