import { type Diagnostics, InputError } from "../../base/diagnostics.ts";
import {
  type JsonNode,
  membersOf,
  parseJsonSource,
} from "../../base/json_source.ts";
import type { SourceText } from "../../base/source_text.ts";
import type { RawText } from "./model.ts";

/** The strings of a flat or nested JSON file. Nested keys are joined with dots. */
export function readJsonTexts(
  source: SourceText,
  diagnostics: Diagnostics,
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

  function visit(key: string, node: JsonNode, offset: number): void {
    if (node.type === "string") {
      texts.push({ key, text: node.value, place: source.placeAt(offset) });
    } else if (node.type === "object") {
      for (const { key: name, value } of membersOf(node)) {
        visit(`${key}.${name.value}`, value, name.offset);
      }
    } else if (node.type === "array") {
      node.children!.forEach((item, index) =>
        visit(`${key}.${index}`, item, item.offset)
      );
    } else if (node.type !== "null") {
      diagnostics.error(source.placeAt(offset), {
        code: "strings-wrong-shape",
        message: `Cannot read "${key}": it is a ${node.type}, not a text`,
        hint: "Put the value in quotes.",
      });
    }
  }

  for (const { key, value } of membersOf(root)) {
    if (key.value !== "$schema") visit(key.value, value, key.offset);
  }
  return texts;
}
