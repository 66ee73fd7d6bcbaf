import type ts from "typescript";
import type { Code, Scope } from "./model.ts";
import { probeFile } from "./probe.ts";

/** The user's own expression, in which the exports of the attribute's module are in scope. */
export function linkLiteral(scope: Scope, expression: string): Code {
  const { program, exports, canImport, reserved } = scope;
  const { ts, checker } = program;
  const text = `(${expression})`;
  const code: Code[number][] = [];
  let copied = 1;

  function visit(node: ts.Node): void {
    if (!ts.isIdentifier(node)) return ts.forEachChild(node, visit);
    const { name, right, propertyName } = node.parent as unknown as Record<
      string,
      ts.Node
    >;
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent);
    // Names of members and of declarations refer to nothing outside.
    if (name === node && !isShorthand || propertyName === node) return;
    if (right === node && ts.isQualifiedName(node.parent)) return;
    const isLocal = checker.resolveName(
      node.text,
      node,
      ts.SymbolFlags.All,
      true,
    );
    const symbol = isLocal ? undefined : exports.get(node.text);
    if (!symbol || !canImport(symbol)) return void reserved.add(node.text);
    code.push(text.slice(copied, node.getStart()));
    code.push(isShorthand ? `${node.text}: ` : "", symbol);
    copied = node.end;
  }

  visit(probeFile(program, text));
  return [...code, text.slice(copied, -1)];
}
