import type { Use } from "../facts.ts";
import type { FileIndex } from "./file_index.ts";
import {
  closest,
  isFunction,
  keyOf,
  type Node,
  type NodeOf,
  parentOf,
} from "./nodes.ts";
import { declarationOf } from "./values.ts";

/** What becomes of an expression's value. */
export function useOf(index: FileIndex, node: Node, isStored = false): Use {
  const parent = parentOf(node)!;
  const outer = () => useOf(index, parent, isStored);
  const ifDropped = (): Use => ({
    kind: outer().kind === "dropped" ? "dropped" : "other",
  });
  const ifAsync = (): Use => ({
    kind: closest(node, isFunction)?.async ? "resolved" : "other",
  });
  switch (parent.type) {
    case "ChainExpression":
      return outer();
    case "TSNonNullExpression":
      return outer().kind === "dropped" ? outer() : { kind: "operand" };
    case "AwaitExpression":
      return { kind: "awaited", at: parent.range[0], next: outer() };
    case "ExpressionStatement":
      return { kind: "dropped" };
    case "UnaryExpression":
      return { kind: parent.operator === "void" ? "voided" : "other" };
    case "LogicalExpression":
      return parent.right === node ? ifDropped() : { kind: "other" };
    case "ConditionalExpression":
      return parent.test === node ? { kind: "other" } : ifDropped();
    case "SequenceExpression":
      return parent.expressions.at(-1) === node
        ? ifDropped()
        : { kind: "dropped" };
    case "ReturnStatement":
    case "ArrowFunctionExpression":
      return ifAsync();
    case "ForOfStatement":
      return { kind: parent.await ? "iterated" : "other" };
    case "YieldExpression":
      return { kind: parent.delegate ? "iterated" : "other" };
    case "MemberExpression":
      if (parent.object !== node) return { kind: "other" };
      return {
        kind: /^(?:then|catch|finally)$/.test(keyOf(parent) ?? "")
          ? "chained"
          : "operand",
      };
    case "BinaryExpression":
      return { kind: parent.operator === "**" ? "operand" : "other" };
    case "TaggedTemplateExpression":
      return { kind: "operand" };
    case "CallExpression":
    case "NewExpression":
      if (parent.callee === node) return { kind: "operand" };
      if (declaresPromise(index, parameterFor(index, parent, node))) {
        return { kind: "chained" };
      }
      return {
        kind: index.textOf(parent.callee) === "Array.fromAsync"
          ? "iterated"
          : "other",
      };
    case "VariableDeclarator":
      if (declaresPromise(index, parent.id)) return { kind: "chained" };
      return isStored ? { kind: "other" } : storedUse(index, parent);
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return {
        kind: isPromise(index, parent.typeAnnotation) ? "chained" : "other",
      };
    case "AssignmentExpression":
      return {
        kind: declaresPromise(index, declarationOf(index, parent.left))
          ? "chained"
          : "other",
      };
  }
  return { kind: "other" };
}

/** Whether a declaration stands behind `export`. */
export function isExported(node: Node): boolean {
  const statement = node.type === "VariableDeclarator" ? node.parent : node;
  return parentOf(statement)!.type.startsWith("Export");
}

function declaresPromise(index: FileIndex, node: Node | undefined): boolean {
  const type = (node as NodeOf<"Identifier"> | undefined)?.typeAnnotation;
  return type ? isPromise(index, type.typeAnnotation) : false;
}

function isPromise(index: FileIndex, type: Node): boolean {
  return /^Promise(?:Like)?\s*</.test(index.textOf(type));
}

/** The parameter that takes an argument, where the file declares the function. */
function parameterFor(
  index: FileIndex,
  call: NodeOf<"CallExpression" | "NewExpression">,
  argument: Node,
): Node | undefined {
  const declared = index.resolve(call.callee);
  const holder = declared && parentOf(declared);
  const callee = holder?.type === "VariableDeclarator" ? holder.init : holder;
  return callee && isFunction(callee)
    ? callee.params[(call.arguments as Node[]).indexOf(argument)]
    : undefined;
}

function storedUse(index: FileIndex, node: NodeOf<"VariableDeclarator">): Use {
  const { id } = node;
  if (
    id.type !== "Identifier" || id.typeAnnotation || isExported(node) ||
    index.resolve(id) !== id
  ) {
    return { kind: "other" };
  }
  const uses = index.referencesTo(id).map((each) => useOf(index, each, true));
  return { kind: "stored", uses };
}
