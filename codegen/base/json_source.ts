import { type Node, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "./diagnostics.ts";
import { jsonBudget, MAX_NESTING, nestedTooDeep } from "./limits.ts";
import type { SourceText } from "./source_text.ts";

/** A JSON value or property, with its offset and length in the text. */
export type JsonNode = Pick<Node, "type" | "offset" | "length" | "value"> & {
  readonly parent?: JsonNode;
  /** An array's items, an object's properties, or a property's key and value. */
  readonly children?: readonly JsonNode[];
};

type OpenNode = { -readonly [Key in keyof JsonNode]: JsonNode[Key] };

/** The names and indexes that lead from the root to a node. */
export type JsonLocation = readonly (string | number)[];

// Below this length, a text can hold nothing that costs much.
const LARGE = 100_000;

/**
 * Parses JSON or JSONC into a tree, or throws for the first syntax error. With
 * a `focus`, the objects and arrays of a large text that lie beside the way to
 * that location may have no children.
 */
export function parseJsonSource(
  source: SourceText,
  focus: JsonLocation = [],
): JsonNode {
  // The library's own tree has room to spare in every array. That makes it half
  // again as large, and the garbage collector copies it over and over as it grows.
  const waiting: JsonNode[] = [];
  const starts: number[] = [];
  let parent: OpenNode | undefined;
  let depth = 0;
  // The depth of the container whose content is being passed over.
  let hollow = Infinity;
  let reached = 0;
  const spend = jsonBudget(
    (problem) => InputError.at(source.placeAt(reached), problem),
    "the document",
  );
  const isLarge = source.text.length > LARGE;
  if (isLarge) spend(piecesIn(source.text));

  function add(
    type: JsonNode["type"],
    offset: number,
    length: number,
    value?: unknown,
  ): OpenNode {
    reached = offset;
    spend(1);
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
    if (depth > hollow) return;
    if (isLarge && isBesideFocus()) hollow = depth;
    open(type, offset);
  }
  function isBesideFocus(): boolean {
    if (!parent || depth - 1 > focus.length) return false;
    const first = starts.at(-1)!;
    return focus[depth - 2] !==
      (parent.type === "array" ? waiting.length - first : waiting[first].value);
  }
  function end(offset: number): void {
    if (depth-- > hollow) return;
    hollow = Infinity;
    close(offset + 1);
    if (parent?.type === "property") close(offset + 1);
  }

  visit(source.text, {
    onObjectBegin: (offset) => begin("object", offset),
    onArrayBegin: (offset) => begin("array", offset),
    onObjectEnd: end,
    onArrayEnd: end,
    onObjectProperty(name, offset, length) {
      if (depth >= hollow) return;
      open("property", offset);
      add("string", offset, length, name);
    },
    onLiteralValue(value, offset, length) {
      if (depth >= hollow) return;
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

/** The scanner joins a string piece by piece at each escape, and a run of blanks at each blank. */
function piecesIn(text: string): number {
  let [escapes, blanks, mostBlanks] = [0, 0, 0];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 0x5c) escapes++;
    blanks = code === 0x20 || code === 0x09 ? blanks + 1 : 0;
    if (blanks > mostBlanks) mostBlanks = blanks;
  }
  return escapes + mostBlanks;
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
