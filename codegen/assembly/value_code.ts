import { stringLiteral, valueLiteral } from "../base/escape.ts";
import type { ConfigNode } from "../project/config_node.ts";

/** An expression for a JSON value, a bigint or a date. */
export function valueCode(value: unknown): string {
  return value instanceof Date
    ? `new Date(${stringLiteral(value.toISOString())})`
    : valueLiteral(value);
}

/** An expression that the user wrote. */
export interface Literal {
  readonly code: string;
  /** A `collection` is an array or object literal that is not JSON. */
  readonly kind: "json" | "collection" | "other";
}

/** The user's own code, once it is known to be one expression. */
export async function readLiteral(
  node: ConfigNode,
): Promise<Literal | undefined> {
  const code = node.string();
  if (code === undefined) return undefined;
  // Most literals are JSON, which spares loading TypeScript.
  if (isJson(code)) return { code: code.trim(), kind: "json" };

  const { default: ts } = await import("typescript");
  const text = `[${code}\n]`;
  const { diagnostics = [] } = ts.transpileModule(text, {
    reportDiagnostics: true,
  });
  const { statements } = ts.createSourceFile(
    "",
    text,
    ts.ScriptTarget.Latest,
    true,
  );
  const [first] = statements;
  const items = statements.length === 1 && ts.isExpressionStatement(first) &&
      ts.isArrayLiteralExpression(first.expression)
    ? first.expression.elements
    : [];
  if (
    diagnostics.length === 0 && items.length === 1 &&
    !ts.isSpreadElement(items[0]) && !ts.isOmittedExpression(items[0])
  ) {
    const isCollection = ts.isArrayLiteralExpression(items[0]) ||
      ts.isObjectLiteralExpression(items[0]);
    return {
      code: items[0].getText(),
      kind: isCollection ? "collection" : "other",
    };
  }
  const cause = diagnostics.length > 0
    ? ts.flattenDiagnosticMessageText(diagnostics[0].messageText, " ")
    : "it is not one expression";
  node.error({
    code: "literal-syntax",
    message: `Cannot use ${node.label} as code: ${cause}`,
    hint: "Write one TypeScript expression, such as [1, 3, 5].",
  });
}

function isJson(code: string): boolean {
  try {
    JSON.parse(code);
    return true;
  } catch {
    return false;
  }
}
