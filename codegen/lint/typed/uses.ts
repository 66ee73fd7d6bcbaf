import type ts from "typescript";
import { membersOf } from "../../messages/lineage.ts";
import type { Use } from "../facts.ts";
import type { Modules } from "./modules.ts";

/** What becomes of an expression's value. */
export function useOf(modules: Modules, node: ts.Node, isStored = false): Use {
  const { ts } = modules.program;
  const { parent } = node;
  const outer = () => useOf(modules, parent, isStored);
  const when = (
    test: unknown,
    kind: Exclude<Use["kind"], "awaited" | "stored">,
  ): Use => ({
    kind: test ? kind : "other",
  });
  const ifDropped = () => when(outer().kind === "dropped", "dropped");

  if (ts.isParenthesizedExpression(parent)) return outer();
  if (ts.isExpressionStatement(parent)) return { kind: "dropped" };
  if (ts.isVoidExpression(parent)) return { kind: "voided" };
  if (ts.isTaggedTemplateExpression(parent)) return { kind: "operand" };
  if (ts.isNonNullExpression(parent)) {
    return outer().kind === "dropped" ? outer() : { kind: "operand" };
  }
  if (ts.isAwaitExpression(parent)) {
    return { kind: "awaited", at: parent.getStart(), next: outer() };
  }
  if (ts.isConditionalExpression(parent) && parent.condition !== node) {
    return ifDropped();
  }
  if (ts.isBinaryExpression(parent)) {
    const operator = parent.operatorToken.getText();
    if (operator === "**") return { kind: "operand" };
    if (parent.left === node) return when(operator === ",", "dropped");
    if (["&&", "||", "??", ","].includes(operator)) return ifDropped();
  }
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    const owner = ts.findAncestor(parent, ts.isFunctionLike);
    return when(owner && isAsync(modules, owner), "resolved");
  }
  if (ts.isForOfStatement(parent)) {
    return when(parent.awaitModifier, "iterated");
  }
  if (ts.isYieldExpression(parent)) {
    return when(parent.asteriskToken, "iterated");
  }
  if (ts.isPropertyAccessExpression(parent)) {
    const isChained = /^(?:then|catch|finally)$/.test(parent.name.text);
    return { kind: isChained ? "chained" : "operand" };
  }
  if (ts.isElementAccessExpression(parent)) {
    return when(parent.expression === node, "operand");
  }
  if (expectsPromise(modules, node)) return { kind: "chained" };
  if (ts.isCallOrNewExpression(parent)) {
    return parent.expression === node
      ? { kind: "operand" }
      : when(parent.expression.getText() === "Array.fromAsync", "iterated");
  }
  if (
    !isStored && ts.isVariableDeclaration(parent) && !parent.type &&
    ts.isIdentifier(parent.name) &&
    !(ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export)
  ) {
    const uses = referencesTo(modules, parent, [parent.getSourceFile()])
      .map((each) => useOf(modules, each, true));
    return { kind: "stored", uses };
  }
  return { kind: "other" };
}

function expectsPromise({ program }: Modules, node: ts.Node): boolean {
  const { ts, checker } = program;
  const type = ts.isExpression(node) && checker.getContextualType(node);
  if (!type) return false;
  return membersOf(checker.getNonNullableType(type)).every((each) =>
    /^Promise(?:Like)?$/.test(each.symbol?.name ?? "")
  );
}

export function isAsync({ program: { ts } }: Modules, node: ts.Node): boolean {
  return ts.canHaveModifiers(node) &&
    (ts.getModifiers(node) ?? [])
      .some(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);
}

/** Where these files use a declaration under its own name. */
export function referencesTo(
  modules: Modules,
  declaration: ts.NamedDeclaration,
  files: readonly ts.SourceFile[],
): ts.MemberName[] {
  const { program } = modules;
  const { ts, checker } = program;
  const { text } = declaration.name as ts.MemberName;
  return files.filter((file) => file.text.includes(text))
    .flatMap((file) => modules.namesIn(file).get(text) ?? [])
    .filter((name) => {
      const symbol = ts.isShorthandPropertyAssignment(name.parent)
        ? checker.getShorthandAssignmentValueSymbol(name.parent)
        : checker.getSymbolAtLocation(name);
      return name !== declaration.name && symbol &&
        program.resolve(symbol).declarations?.includes(declaration);
    });
}
