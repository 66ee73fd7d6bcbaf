import type ts from "typescript";
import {
  commandTypeOf,
  isBusMember,
  messageTypesAt,
} from "../../messages/kit_types.ts";
import { lineageOf, membersOf } from "../../messages/lineage.ts";
import type { FunctionFacts } from "../facts.ts";
import { declaresPromise } from "../rules/function_edits.ts";
import type { Modules } from "./modules.ts";
import { isAsync, referencesTo, useOf } from "./uses.ts";

export type FunctionNode =
  & (
    | ts.FunctionDeclaration
    | ts.FunctionExpression
    | ts.ArrowFunction
    | ts.MethodDeclaration
  )
  & { readonly body: ts.ConciseBody };

/** A function or a method with a body: no constructor and no accessor. */
export function asFunction(
  { program: { ts } }: Modules,
  node: ts.Node | undefined,
): FunctionNode | undefined {
  const isFunction = node &&
    (ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node) ||
      ts.isArrowFunction(node) || ts.isMethodDeclaration(node));
  return isFunction && node.body ? node as FunctionNode : undefined;
}

export function functionFactsOf(
  modules: Modules,
  node: FunctionNode,
): FunctionFacts {
  const { ts } = modules.program;
  const first = node.getChildren().find((child) =>
    !ts.isJSDoc(child) && child.pos >= (node.modifiers?.end ?? 0)
  )!;
  const start = (ts.getModifiers(node)?.[0] ?? first).getStart();
  return {
    head: modules.spanOf(node, start, node.body.getStart()),
    asyncAt: first.getStart(),
    isAsync: isAsync(modules, node),
    isGenerator: node.asteriskToken !== undefined,
    returnType: node.type && modules.spanOf(node.type),
  };
}

/** The nodes of a function's body, without those of the functions inside it. */
export function ownNodes(modules: Modules, { body }: FunctionNode): ts.Node[] {
  const { ts } = modules.program;
  const nodes: ts.Node[] = [body];
  for (const node of nodes) {
    if (ts.isFunctionLike(node)) continue;
    ts.forEachChild(node, (child) => void nodes.push(child));
  }
  return nodes;
}

/** The expressions that a function returns. */
export function returnedBy(
  modules: Modules,
  node: FunctionNode,
): ts.Expression[] {
  const { ts } = modules.program;
  return ts.isBlock(node.body)
    ? ownNodes(modules, node).filter(ts.isReturnStatement)
      .flatMap(({ expression }) => expression ?? [])
    : [node.body];
}

/** Whether `await` may stand at a node, or the function that is or can safely become `async`. */
export function awaitabilityAt(
  modules: Modules,
  node: ts.Node,
): boolean | FunctionFacts {
  const { ts } = modules.program;
  const around = ts.findAncestor(
    node,
    (outer) =>
      ts.isFunctionLike(outer) || ts.isClassElement(outer) ||
      ts.isModuleBlock(outer) || ts.isEnumDeclaration(outer),
  );
  if (!around) return !node.getSourceFile().fileName.endsWith(".cts");
  const owner = asFunction(modules, around);
  if (!owner || node.pos < owner.body.pos) return false;
  const facts = functionFactsOf(modules, owner);
  if (facts.isAsync) return facts;
  if (facts.isGenerator) return false;
  if (owner.type && ts.isTypePredicateNode(owner.type)) return false;
  const isSafe = declaresPromise(facts) || isAwaitedCallback(modules, owner) ||
    callersAwait(modules, owner);
  return isSafe && facts;
}

/** Whether the function goes to something that expects a promise. */
function isAwaitedCallback({ program }: Modules, node: FunctionNode): boolean {
  const { ts, checker } = program;
  if (!ts.isExpression(node)) return false;
  const call = ts.isCallExpression(node.parent) ? node.parent : undefined;
  const callee = call && program.symbolAt(call.expression);
  if (callee && isBusMember(program, callee)) {
    return callee.name === "on" || (callee.name === "handle" &&
      messageTypesAt(program, call.arguments[0]).every((type) =>
        commandTypeOf(program, type)?.style === "async"
      ));
  }
  const expected = checker.getContextualType(node);
  return (expected ? membersOf(expected) : [])
    .flatMap((type) => type.getCallSignatures())
    .flatMap((signature) => membersOf(signature.getReturnType()))
    .some((type) => type.getProperty("then"));
}

/** Whether every caller awaits, and nothing else fixes the function's type. */
function callersAwait(modules: Modules, node: FunctionNode): boolean {
  const { program } = modules;
  const { ts } = program;
  const holder = ts.isExpression(node) ? node.parent : node;
  const isNamed = ts.isVariableDeclaration(holder)
    ? !holder.type && ts.isIdentifier(holder.name)
    : ts.isMethodDeclaration(holder)
    ? isFreeMethod(modules, holder as FunctionNode & ts.MethodDeclaration)
    : ts.isFunctionDeclaration(holder) && holder.name &&
      !isImportedAsDefault(modules, holder);
  if (!isNamed || program.symbolAt(holder)?.declarations?.length !== 1) {
    return false;
  }
  return referencesTo(
    modules,
    holder as ts.NamedDeclaration,
    program.sourceFiles,
  )
    .every((name) => {
      const { parent } = name;
      // Under another name, its callers are out of sight.
      if (ts.isImportOrExportSpecifier(parent)) return !parent.propertyName;
      const callee = ts.isPropertyAccessExpression(parent) &&
          parent.name === name
        ? parent
        : name;
      return ts.isCallExpression(callee.parent) &&
        callee.parent.expression === callee &&
        useOf(modules, callee.parent).kind === "awaited";
    });
}

function isImportedAsDefault(
  modules: Modules,
  node: ts.FunctionDeclaration,
): boolean {
  const { program } = modules;
  const { ts } = program;
  if (!(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Default)) {
    return false;
  }
  return program.sourceFiles.flatMap((file) => [
    ...modules.namesIn(file).get("default") ?? [],
    ...file.statements.filter(ts.isImportDeclaration)
      .flatMap(({ importClause }) => importClause?.name ?? []),
  ]).some((name) => program.symbolAt(name)?.valueDeclaration === node);
}

/** Whether a method neither overrides nor is overridden, and no interface may rely on it. */
function isFreeMethod(
  modules: Modules,
  node: FunctionNode & ts.MethodDeclaration,
): boolean {
  const { program } = modules;
  const { ts, checker } = program;
  const { name, parent } = node;
  if (!ts.isClassDeclaration(parent) || !ts.isMemberName(name)) return false;
  if (ts.isPrivateIdentifier(name)) return true;
  if (/^(?:execute|canExecute)$/.test(name.text)) return false;
  const isPrivate = ts.getCombinedModifierFlags(node) &
    ts.ModifierFlags.Private;
  if (!isPrivate && returnedBy(modules, node).length > 0) return false;

  const overrides = (parent.heritageClauses ?? []).flatMap(({ types }) => types)
    .some((base) => checker.getTypeAtLocation(base).getProperty(name.text));
  return !overrides && !isOverridden(modules, parent, name.text);
}

/** Whether a subclass in the sources declares a member of this name too. */
export function isOverridden(
  modules: Modules,
  base: ts.ClassLikeDeclaration,
  name: string,
): boolean {
  const { program } = modules;
  const { ts, checker } = program;
  return program.sourceFiles.filter((file) => file.text.includes(name))
    .flatMap((file) => modules.namesIn(file).get(name) ?? [])
    .some(({ parent: member }) =>
      ts.isClassElement(member) && member.parent !== base &&
      lineageOf(program, checker.getTypeAtLocation(member.parent))
        .some(({ symbol }) => symbol.valueDeclaration === base)
    );
}
