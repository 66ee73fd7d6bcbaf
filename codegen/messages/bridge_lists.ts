import type ts from "typescript";
import type { UserProgram } from "../program/mod.ts";
import { kitNameOf } from "./kit_types.ts";

/**
 * The classes whose factories a bridge's `send` list holds. While factories.ts
 * is being made its exports have no type, so those go by their names.
 */
export function classesListedIn(
  program: UserProgram,
  list: ts.Node,
  candidates: readonly ts.ClassLikeDeclaration[],
): ts.Type[] {
  const { ts, checker } = program;
  const found: ts.Type[] = [];
  const pending = new Set([list]);
  for (const node of pending) {
    const parts = partsOf(program, node);
    parts.forEach((part) => pending.add(part));
    if (parts.length > 0 || !ts.isExpression(node)) continue;
    const type = checker.getTypeAtLocation(node);
    const owner = type.getProperty("type");
    if (owner) {
      const [signature] = checker.getTypeOfSymbol(owner)
        .getConstructSignatures();
      if (signature) found.push(signature.getReturnType());
    } else if (program.isUnresolved(type)) {
      const name = exportedNameOf(program, node);
      found.push(
        ...candidates.filter((each) => factoryNameOf(program, each) === name)
          .map((each) => checker.getTypeAtLocation(each)),
      );
    }
  }
  return found;
}

/** The expressions that a list is put together from. */
function partsOf(program: UserProgram, node: ts.Node): readonly ts.Node[] {
  const { ts, checker } = program;
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isPropertyAssignment(node)) return [node.initializer];
  if (
    ts.isSpreadElement(node) || ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) || ts.isSatisfiesExpression(node)
  ) return [node.expression];
  if (ts.isCallExpression(node)) {
    const name = kitNameOf(program, program.symbolAt(node.expression));
    return name === "withResult" ? node.arguments.slice(0, 1) : [];
  }
  const symbol = ts.isShorthandPropertyAssignment(node)
    ? checker.getShorthandAssignmentValueSymbol(node)
    : checker.getSymbolAtLocation(node);
  const declaration = symbol && program.resolve(symbol).valueDeclaration;
  if (declaration && ts.isShorthandPropertyAssignment(declaration)) {
    return [declaration];
  }
  const { initializer } = (declaration ?? {}) as { initializer?: ts.Node };
  const isFactory = ts.isExpression(node) &&
    checker.getTypeAtLocation(node).getProperty("type");
  return initializer && !isFactory ? [initializer] : [];
}

/** The name under which its module exports what an expression refers to. */
function exportedNameOf(
  { ts, checker }: UserProgram,
  node: ts.Expression,
): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  const specifier = checker.getSymbolAtLocation(node)?.declarations
    ?.find(ts.isImportSpecifier);
  return (specifier?.propertyName ?? specifier?.name)?.text;
}

function factoryNameOf(
  program: UserProgram,
  node: ts.ClassLikeDeclaration,
): string {
  const tag = program.tagsOf(node).find(({ name }) => name === "shape");
  return `${tag?.text || node.name?.text}Factory`;
}
