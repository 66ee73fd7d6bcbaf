import { valuesByName } from "../../base/json_query.ts";
import type { JsonNode } from "../../base/json_source.ts";
import type { Settled } from "./given.ts";
import { textOf } from "./nodes.ts";

/**
 * Whether a node of `text` already holds a value. Layout, escapes and the order
 * of keys do not count; the digits of a number do.
 */
export function holds(text: string, node: JsonNode, value: Settled): boolean {
  if (value.kind === "exact") {
    if (value.tree) return holds(text, node, unfold(value.json, value.tree));
    if (node.type === "string" && value.json.startsWith('"')) {
      return node.value === JSON.parse(value.json);
    }
    return textOf(text, node) === value.json;
  }
  if (node.type !== value.kind) return false;
  if (value.kind === "array") {
    const items = node.children!;
    return items.length === value.items.length &&
      value.items.every((item, index) => holds(text, items[index], item));
  }
  const members = valuesByName(node);
  return members.size === value.members.size &&
    [...value.members].every(([name, member]) =>
      members.has(name) && holds(text, members.get(name)!, member)
    );
}

function unfold(text: string, node: JsonNode): Settled {
  if (!node.children) return { kind: "exact", json: textOf(text, node) };
  if (node.type === "array") {
    return {
      kind: "array",
      items: node.children.map((item) => unfold(text, item)),
    };
  }
  return {
    kind: "object",
    members: new Map(Array.from(
      valuesByName(node),
      ([name, member]) => [name, unfold(text, member)],
    )),
  };
}
