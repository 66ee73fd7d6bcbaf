import type ts from "typescript";
import type { UserProgram } from "../program/mod.ts";

/** A function that may carry `@service`. */
export interface ServiceFunction {
  /** What has its name: the function, or the constant that holds it. */
  readonly declaration: ts.FunctionDeclaration | ts.VariableDeclaration;
  readonly symbol: ts.Symbol;
  /** Of several overloads, the longest. */
  readonly signature: ts.Signature;
  /** What it returns, or what its promise gives. */
  readonly result: ts.Type;
  readonly isAsync: boolean;
}

/** The function that a statement declares, by itself or as its one constant. */
export function functionDeclaredBy(
  program: UserProgram,
  node: ts.Node,
): ServiceFunction | undefined {
  const { ts, checker } = program;
  const [declaration, other] = ts.isVariableStatement(node)
    ? node.declarationList.declarations
    : ts.isFunctionDeclaration(node)
    ? [node]
    : [];
  if (!declaration || other) return undefined;
  const type = checker.getTypeAtLocation(declaration);
  const symbol = declaration.name ? program.symbolAt(declaration) : type.symbol;
  const signature = longestOf(type.getCallSignatures());
  if (!symbol || !signature) return undefined;
  const returned = signature.getReturnType();
  const result = checker.getAwaitedType(returned) ?? returned;
  return {
    declaration,
    symbol,
    signature,
    result,
    isAsync: result !== returned,
  };
}

export function longestOf(
  signatures: readonly ts.Signature[],
): ts.Signature | undefined {
  return signatures.toSorted((left, right) =>
    right.parameters.length - left.parameters.length
  )[0];
}
