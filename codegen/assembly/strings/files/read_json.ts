import { InputError } from "../../../base/diagnostics.ts";
import {
  type JsonNode,
  membersOf,
  parseJsonSource,
} from "../../../base/json_source.ts";
import type { SourceText } from "../../../base/source_text.ts";
import type { RawText } from "../model.ts";

/** Whether an object or an array is one message, and no group. */
export type MessageTest = (node: JsonNode) => boolean;

/**
 * The strings of a flat or nested JSON file. Nested keys are joined with dots.
 * A number, a boolean or a message that is more than a text comes with its node.
 */
export function readJsonTexts(
  source: SourceText,
  isMessage?: MessageTest,
): RawText[] {
  const root = parseJsonSource(source);
  if (root.type !== "object") {
    throw InputError.at(source.placeAt(root.offset), {
      code: "strings-wrong-shape",
      message: "Cannot read strings: the file holds no JSON object",
      hint: 'Write an object of keys and texts, such as { "hello": "Hello" }.',
    });
  }
  const texts: RawText[] = [];

  function visit(nesting: string[], node: JsonNode, offset: number): void {
    if (node.type === "null") return;
    if (!node.children || isMessage?.(node)) {
      texts.push({
        key: nesting.join("."),
        text: String(node.value ?? ""),
        place: source.placeAt(offset),
        nesting,
        node: node.type === "string" ? undefined : node,
      });
    } else if (node.type === "object") {
      for (const { key, value } of membersOf(node)) {
        visit([...nesting, key.value], value, key.offset);
      }
    } else {
      node.children.forEach((item, index) =>
        visit([...nesting, `${index}`], item, item.offset)
      );
    }
  }

  for (const { key, value } of membersOf(root)) {
    if (key.value !== "$schema") visit([key.value], value, key.offset);
  }
  return texts;
}

/** The member of an object node. Of two with one name, the last counts. */
export function memberOf(
  node: JsonNode | undefined,
  name: string,
): JsonNode | undefined {
  return node &&
    membersOf(node).findLast(({ key }) => key.value === name)?.value;
}

/** The member of an object node, where it is a text. */
export function textOf(
  node: JsonNode | undefined,
  name: string,
): string | undefined {
  const member = memberOf(node, name);
  return member?.type === "string" ? member.value : undefined;
}
