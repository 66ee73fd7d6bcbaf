import { type Node, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "./diagnostics.ts";
import { MAX_NESTING, nestedTooDeep } from "./limits.ts";
import type { SourceText } from "./source_text.ts";

/** A JSON value or property, with its offset and length in the text. */
export type JsonNode = Pick<Node, "type" | "offset" | "length" | "value"> & {
  readonly parent?: JsonNode;
  /** An array's items, an object's properties, or a property's key and value. */
  readonly children?: readonly JsonNode[];
};

type OpenNode = { -readonly [Key in keyof JsonNode]: JsonNode[Key] };

/** Parses JSON or JSONC into a tree, or throws for the first syntax error. */
export function parseJsonSource(source: SourceText): JsonNode {
  // The library's own tree has room to spare in every array. That makes it half
  // again as large, and the garbage collector copies it over and over as it grows.
  const waiting: JsonNode[] = [];
  const starts: number[] = [];
  let parent: OpenNode | undefined;
  let depth = 0;

  function add(
    type: JsonNode["type"],
    offset: number,
    length: number,
    value?: unknown,
  ): OpenNode {
    const node = { type, offset, length, value, parent, children: undefined };
    waiting.push(node);
    return node;
  }
  function open(type: JsonNode["type"], offset: number): void {
    parent = add(type, offset, 0);
    starts.push(waiting.length);
  }
  function close(end: number): void {
    parent!.length = end - parent!.offset;
    parent!.children = waiting.splice(starts.pop()!);
    parent = parent!.parent;
  }
  function begin(type: "object" | "array", offset: number): void {
    if (++depth > MAX_NESTING) {
      throw InputError.at(source.placeAt(offset), nestedTooDeep("JSON"));
    }
    open(type, offset);
  }
  function end(offset: number): void {
    depth--;
    close(offset + 1);
    if (parent?.type === "property") close(offset + 1);
  }

  visit(source.text, {
    onObjectBegin: (offset) => begin("object", offset),
    onArrayBegin: (offset) => begin("array", offset),
    onObjectEnd: end,
    onArrayEnd: end,
    onObjectProperty(name, offset, length) {
      open("property", offset);
      add("string", offset, length, name);
    },
    onLiteralValue(value, offset, length) {
      const type = value === null ? "null" : typeof value;
      add(type as JsonNode["type"], offset, length, value);
      if (parent?.type === "property") close(offset + length);
    },
    onError(error, offset) {
      throw badSyntax(source, printParseErrorCode(error), offset);
    },
  }, { allowTrailingComma: true });
  return waiting[0];
}

/** An object node's members in order, with repeated keys kept. */
export function membersOf(
  node: JsonNode,
): { key: JsonNode; value: JsonNode }[] {
  if (node.type !== "object") return [];
  return node.children!.map(({ children }) => ({
    key: children![0],
    value: children![1],
  }));
}

/** A node as a plain value, the same that `JSON.parse` gives. */
export function jsonValueOf(node: JsonNode): unknown {
  if (node.type === "array") return node.children!.map(jsonValueOf);
  if (node.type !== "object") return node.value;
  return Object.fromEntries(
    membersOf(node).map(({ key, value }) => [key.value, jsonValueOf(value)]),
  );
}

function badSyntax(
  source: SourceText,
  name: string,
  offset: number,
): InputError {
  const cause = name.replace(/\B[A-Z]/g, " $&").toLowerCase();
  return InputError.at(source.placeAt(offset), {
    code: "json-syntax",
    message: `Cannot parse JSON: ${cause}`,
    hint: "Correct the syntax here. Comments and trailing commas are allowed.",
  });
}
