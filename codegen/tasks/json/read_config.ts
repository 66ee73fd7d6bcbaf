import type { Place } from "../../base/diagnostics.ts";
import { resolveUserPath } from "../../base/paths.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import { exactString, type Given, givenText, rawJson } from "./given.ts";
import type { Poke } from "./poke.ts";
import { parsePokeQuery } from "./poke_query.ts";

/** The edits of one file. */
export interface DeclaredEdits {
  readonly namedAt: Place;
  readonly pokes: Poke[];
}

/** Reads `talaria.poke` into each file's edits, by its absolute path. */
export function readDeclaredEdits(
  { config, project, inputs, diagnostics }: GeneratorContext,
): Map<string, DeclaredEdits> {
  const files = new Map<string, DeclaredEdits>();
  const pathsByRealPath = new Map<string, string>();
  for (const item of config.get("poke").items()) {
    if (item.type !== "object") {
      item.wrongType("an object with a file, a query and a value");
      continue;
    }
    item.allow(["file", "query", "value", "raw"]);
    const [file, query, value] = ["file", "query", "value"].map((key) =>
      item.get(key).required()
    );
    const queryText = query.string();
    const parsed = queryText === undefined
      ? undefined
      : diagnostics.attempt(() => parsePokeQuery(queryText, query.place));
    const isRaw = item.get("raw").boolean() ?? false;
    const given = diagnostics.attempt(() =>
      isRaw && value.type === "string"
        ? rawJson(value.string()!, value.place)
        : readValue(value, isRaw)
    );
    const names = file.strings() ?? [];
    if (!parsed || !given || !value.exists) continue;

    for (const name of names) {
      const named = resolveUserPath(project.root, name);
      // Edits compose only where every name of a file leads to the same list.
      const real = inputs.kind(named) ? inputs.realPath(named) : named;
      const path = pathsByRealPath.get(real) ?? named;
      pathsByRealPath.set(real, path);
      if (!files.has(path)) files.set(path, { namedAt: file.place, pokes: [] });
      files.get(path)!.pokes.push({
        query: parsed,
        value: given,
        insertsOnce: true,
      });
    }
  }
  return files;
}

function readValue(node: ConfigNode, isExact: boolean): Given {
  switch (node.type) {
    case "string":
      return isExact
        ? exactString(node.string()!)
        : givenText(node.string()!, node.verbatim());
    case "array":
      return {
        kind: "array",
        items: node.items().map((item) => readValue(item, isExact)),
      };
    case "object":
      return {
        kind: "object",
        members: new Map(
          node.entries().map((
            [name, each],
          ) => [name, readValue(each, isExact)]),
        ),
      };
    default:
      return isExact || node.type === "null"
        ? { kind: "exact", json: node.sourceText }
        : { kind: "loose", text: node.sourceText };
  }
}
