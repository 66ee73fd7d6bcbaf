// Without a checker, a type is its text, and two differ only where their kinds do.

import type { FileIndex } from "./file_index.ts";
import { isClass, type Node, parentOf } from "./nodes.ts";
import { declarationOf, isPlainTopLevel, KEYWORD } from "./values.ts";

/** A keyword, or "object" for an array or for a class or interface of the file that extends nothing. */
export function kindOf(
  index: FileIndex,
  type: string | undefined,
  at: Node,
): string | undefined {
  if (type === undefined || KEYWORD.test(type)) return type;
  if (/^(?:readonly )?[\w$.]+(?:\[\])+$/.test(type)) return "object";
  const [declared, ...merged] = index.declarationsOf(type, at);
  const node = declared && merged.length === 0 ? parentOf(declared) : undefined;
  const isPlain = isClass(node)
    ? node.id === declared && !node.superClass
    : node?.type === "TSInterfaceDeclaration" && node.extends.length === 0;
  const mayBePromised = node &&
    /\bthen\b|asyncIterator/.test(index.textOf(node));
  return isPlain && !mayBePromised ? "object" : undefined;
}

export function kindOfLiteral(node: Node): string | undefined {
  if (node.type === "TemplateLiteral") return "string";
  if (node.type === "ArrayExpression") return "object";
  if (node.type !== "Literal") return undefined;
  const kind = /^\d\w*n$/.test(node.raw) ? "bigint" : typeof node.value;
  return KEYWORD.test(kind) ? kind : undefined;
}

export function differ(
  actual: string | undefined,
  expected: string | undefined,
): boolean {
  if (!actual || !expected || actual === expected) return false;
  // A string fits an interface such as `{ length: number }`.
  return expected !== "object" || actual === "void";
}

/** The type of an expression where the file proves it: a keyword, or a class at its top. */
export function typeOfValue(index: FileIndex, node: Node): string | undefined {
  if (node.type === "AwaitExpression") return typeOfValue(index, node.argument);
  if (node.type === "NewExpression") {
    const declared = index.resolve(node.callee);
    const type = declared && parentOf(declared);
    const name = index.textOf(node.callee);
    return isClass(type) && isPlainTopLevel(index, type) &&
        kindOf(index, name, node)
      ? name
      : undefined;
  }
  if (node.type === "BinaryExpression") {
    const [left, right] = [node.left, node.right]
      .map((side) => typeOfValue(index, side));
    if (node.operator === "+" && (left === "string" || right === "string")) {
      return "string";
    }
    const isArithmetic = /^[-+*/%]$/.test(node.operator);
    return isArithmetic && left === "number" && right === left
      ? left
      : undefined;
  }
  const type = kindOfLiteral(node) ?? declaredType(index, node);
  return KEYWORD.test(type ?? "") ? type : undefined;
}

function declaredType(index: FileIndex, node: Node): string | undefined {
  const declared = declarationOf(index, node);
  if (!declared || (declared as { optional?: boolean }).optional) return;
  const { typeAnnotation } = declared as Deno.lint.Identifier;
  if (typeAnnotation) return index.textOf(typeAnnotation.typeAnnotation);
  const parent = parentOf(declared)!;
  const value = declared.type === "PropertyDefinition"
    ? declared.value
    : parent.type === "VariableDeclarator"
    ? parent.init
    : parentOf(parent)?.type === "TSParameterProperty" &&
      (parent as Deno.lint.AssignmentPattern).right;
  return value ? kindOfLiteral(value) : undefined;
}
