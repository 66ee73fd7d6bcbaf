import type { FunctionFacts } from "../facts.ts";
import { declaresPromise } from "../rules/function_edits.ts";
import type { FileIndex } from "./file_index.ts";
import {
  closest,
  type FunctionNode,
  isClass,
  isFunction,
  keyOf,
  type Node,
  parentOf,
} from "./nodes.ts";
import { isExported, useOf } from "./uses.ts";
import { busMethodOf, classOfCommand, unwrap } from "./values.ts";

// Code in these runs outside the function around them.
const NO_AWAIT =
  /^(?:PropertyDefinition|AccessorProperty|StaticBlock|TSModuleBlock|TSEnumDeclaration)$/;

export function functionFactsOf(
  index: FileIndex,
  node: FunctionNode,
): FunctionFacts {
  const method = methodOf(node);
  const { range: [start] } = method ?? node;
  const modifiers = index.textOf({
    range: [start, method?.key.range[0] ?? start],
  });
  const type = node.returnType?.typeAnnotation;
  return {
    head: index.spanOf({ range: [start, node.body!.range[0]] }),
    asyncAt: start + modifiers.search(/(?:[*[]\s*)*$/),
    isAsync: node.async,
    isGenerator: node.generator,
    returnType: type && index.spanOf(type),
  };
}

/** The nodes that belong to a function itself, and not to one inside it. */
export function ownNodes<Found extends Node>(
  owner: FunctionNode,
  nodes: readonly Found[],
): Found[] {
  const [start, end] = owner.range;
  return nodes.filter((node) =>
    node.range[0] >= start && node.range[1] <= end &&
    closest(node, isFunction) === owner
  );
}

/** The expressions that a function returns. */
export function returnedBy(index: FileIndex, node: FunctionNode): Node[] {
  return node.body?.type === "BlockStatement"
    ? ownNodes(node, index.all("ReturnStatement"))
      .flatMap(({ argument }) => argument ?? [])
    : [node.body!];
}

/** Whether some way through a function may end without a value. */
export function mayReturnNothing(
  index: FileIndex,
  node: FunctionNode,
): boolean {
  return node.body?.type === "BlockStatement" &&
    (!endsAbruptly(node.body) ||
      ownNodes(node, index.all("ReturnStatement"))
        .some(({ argument }) => !argument));
}

function endsAbruptly(node: Node | null | undefined): boolean {
  switch (node?.type) {
    case "BlockStatement":
      return endsAbruptly(node.body.at(-1));
    case "IfStatement":
      return endsAbruptly(node.consequent) && endsAbruptly(node.alternate);
    case "TryStatement":
      return endsAbruptly(node.block) &&
        (!node.handler || endsAbruptly(node.handler.body));
  }
  return node?.type === "ReturnStatement" || node?.type === "ThrowStatement";
}

/** Whether `await` may stand at a node, or the function that is or can safely become `async`. */
export function awaitabilityAt(
  index: FileIndex,
  node: Node,
): boolean | FunctionFacts {
  const owner = closest(
    node,
    (outer) => isFunction(outer) || NO_AWAIT.test(outer.type),
  );
  if (!owner) return !/\.c[jt]s$/.test(index.module.path);
  if (!isFunction(owner) || node.range[0] < owner.body!.range[0]) return false;
  const facts = functionFactsOf(index, owner);
  if (owner.async) return facts;
  const kind = methodOf(owner)?.kind ?? "method";
  if (owner.generator || (kind !== "method" && kind !== "init")) return false;
  if (owner.returnType?.typeAnnotation.type === "TSTypePredicate") return false;
  const isSafe = declaresPromise(facts) || isAwaitedCallback(index, owner) ||
    callersAwait(index, owner);
  return isSafe && facts;
}

function methodOf(node: FunctionNode) {
  const parent = parentOf(node)!;
  const isMethod = parent.type === "MethodDefinition" ||
    (parent.type === "Property" && (parent.method || parent.kind !== "init"));
  return isMethod ? parent : undefined;
}

function isAwaitedCallback(index: FileIndex, node: FunctionNode): boolean {
  const call = parentOf(node)!;
  if (call.type !== "CallExpression") return false;
  if (busMethodOf(index, call, /^handle$/)) {
    return classOfCommand(index, call.arguments[0])?.style === "async";
  }
  return index.textOf(call.callee) === "Deno.test" ||
    busMethodOf(index, call, /^on$/) !== undefined;
}

/** Whether each caller in the file awaits, and none outside it can miss a result. */
function callersAwait(index: FileIndex, node: FunctionNode): boolean {
  const found = referencesTo(index, node);
  if (!found) return false;
  const inner = found.references.filter((each) =>
    !parentOf(each)!.type.startsWith("Export")
  );
  const isOpen = found.isOpen || inner.length < found.references.length;
  return !(isOpen && returnedBy(index, node).length > 0) &&
    inner.every((reference) => {
      const call = closest(reference, (outer) => outer === unwrap(outer));
      return call?.type === "CallExpression" &&
        unwrap(call.callee) === reference &&
        useOf(index, call).kind === "awaited";
    });
}

/** Nothing where the function has no name, or something else fixes its type. */
function referencesTo(
  index: FileIndex,
  node: FunctionNode,
): { references: Node[]; isOpen: boolean } | undefined {
  const parent = parentOf(node)!;
  if (parent.type === "MethodDefinition") {
    const name = keyOf(parent);
    const owner = closest(parent, isClass)!;
    if (!name || /^(?:execute|canExecute)$/.test(name)) return undefined;
    const isOpen = !name.startsWith("#");
    const namesakes = [
      ...index.all("ClassDeclaration"),
      ...index.all("ClassExpression"),
    ].filter((each) => each === owner || (isOpen && each.superClass))
      .flatMap(({ body }) => body.body.filter((each) => keyOf(each) === name));
    const mayOverride = owner.superClass || owner.implements.length > 0;
    if (namesakes.length > 1 || (isOpen && mayOverride)) return undefined;
    const references = index.all("MemberExpression")
      .filter((access) => keyOf(access) === name);
    return { references, isOpen };
  }
  const holder = node.type === "FunctionDeclaration" ? node : parent;
  if (
    holder.type !== "FunctionDeclaration" &&
    holder.type !== "VariableDeclarator"
  ) return undefined;
  const { id } = holder;
  if (id?.type !== "Identifier" || id.typeAnnotation) return undefined;
  if (index.resolve(id) !== id) return undefined;
  return { references: index.referencesTo(id), isOpen: isExported(holder) };
}
