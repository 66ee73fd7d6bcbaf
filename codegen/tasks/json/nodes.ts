import type { JsonNode } from "../../base/json_source.ts";

/** The offset just past a node. */
export function endOf(node: JsonNode): number {
  return node.offset + node.length;
}

/** A node as it is written. */
export function textOf(text: string, node: JsonNode): string {
  return text.slice(node.offset, endOf(node));
}

/** A node's type for a message, such as `an array`. */
export function describeType({ type }: JsonNode): string {
  return type === "null" ? type : `${/^[ao]/.test(type) ? "an" : "a"} ${type}`;
}
