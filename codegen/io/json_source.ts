import {
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { InputError } from "../diagnostics.ts";
import { MAX_NESTING } from "../limits.ts";
import type { SourceText } from "./source_text.ts";

/** A JSON value with its offset and length in the text. */
export type JsonNode = Node;

/** Parses JSON or JSONC into a tree, or throws for the first syntax error. */
export function parseJsonSource(source: SourceText): JsonNode {
  const errors: ParseError[] = [];
  let root: JsonNode | undefined;
  try {
    root = parseTree(source.text, errors, { allowTrailingComma: true });
  } catch (error) {
    // The parser recurses, so nesting far past the limit exhausts its stack.
    throw error instanceof RangeError ? tooDeep(source, 0) : error;
  }
  if (root === undefined || errors.length > 0) {
    const [{ error, offset }] = errors;
    const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    throw InputError.at(source.placeAt(offset), {
      code: "json-syntax",
      message: `Cannot parse JSON: ${cause}`,
      hint:
        "Correct the syntax here. Comments and trailing commas are allowed.",
    });
  }
  checkNesting(source, root, 1);
  return root;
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

function checkNesting(source: SourceText, node: JsonNode, depth: number): void {
  if (node.children === undefined) return;
  if (depth > MAX_NESTING) throw tooDeep(source, node.offset);
  for (const child of node.children) {
    checkNesting(
      source,
      child.type === "property" ? child.children![1] : child,
      depth + 1,
    );
  }
}

function tooDeep(source: SourceText, offset: number): InputError {
  return InputError.at(source.placeAt(offset), {
    code: "nesting-too-deep",
    message:
      `Cannot parse JSON: it nests deeper than the limit of ${MAX_NESTING} levels`,
    hint: "Flatten the data.",
  });
}
