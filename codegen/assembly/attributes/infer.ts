// Picks the reading of a scalar that a parameter's type calls for. Whether the
// result fits is for the checker to say.

import type ts from "typescript";
import { memberAccess, stringLiteral } from "../../base/escape.ts";
import { didYouMean } from "../../base/wording.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import { parseScalar, plainValue, type ScalarType } from "../convert.ts";
import { valueCode } from "../value_code.ts";
import { findClass } from "./classes.ts";
import type { Code, Scope, Span } from "./model.ts";

/** The alternatives of a type; for a type parameter, those of its constraint. */
export function alternativesOf(
  { program: { checker } }: Scope,
  type: ts.Type | undefined,
): readonly ts.Type[] {
  const bound = type && (checker.getBaseConstraintOfType(type) ?? type);
  return bound?.isUnion() ? bound.types : bound ? [bound] : [];
}

/** The code for a string, number or boolean whose text is `text`. */
export function inferScalar(
  scope: Scope,
  node: ConfigNode,
  text: string,
  type: ts.Type | undefined,
): Span {
  const { ts, checker } = scope.program;
  const options = alternativesOf(scope, type);
  const has = (flags: ts.TypeFlags) =>
    options.some((option) => option.flags & flags);
  const isBuiltIn = (name: string) =>
    options.some(({ symbol }) =>
      symbol?.name === name && scope.program.isBuiltIn(symbol)
    );
  const takes: Record<ScalarType, boolean> = {
    boolean: has(ts.TypeFlags.BooleanLike),
    number: has(ts.TypeFlags.NumberLike),
    bigint: has(ts.TypeFlags.BigIntLike),
    date: isBuiltIn("Date"),
    string: options.some((option) =>
      checker.isTypeAssignableTo(checker.getStringLiteralType(text), option)
    ),
  };
  const readAs = (type: ScalarType): Code | undefined => {
    const value = takes[type] ? parseScalar(text, type) : undefined;
    return value === undefined ? undefined : [valueCode(value)];
  };
  const asWritten = (): Code => [valueCode(plainValue(node))];
  const isOpen = options.length === 0 ||
    has(ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.TypeParameter);
  if (isOpen) return { node, code: asWritten() };

  const members = options.flatMap((option) => enumMember(scope, option) ?? []);
  const code = readAs(node.type as ScalarType) ??
    members.find(({ names }) => names.includes(text))?.code ??
    members.find(({ value }) => value === text)?.code ??
    readAs("boolean") ?? readAs("number") ?? readAs("bigint") ??
    readAs("date") ?? readAs("string");
  if (code) return { node, code };
  if (isBuiltIn("URL") && URL.canParse(text)) {
    return { node, code: [`new URL(${stringLiteral(text)})`] };
  }
  if (options.some((option) => option.getConstructSignatures().length > 0)) {
    return { node, code: [findClass(scope, node, text).symbol] };
  }
  const names = members.map(({ names }) => names[0]);
  const hint = names.length === 0
    ? undefined
    : `${didYouMean(text, names)}The members are: ${names.join(", ")}.`;
  return { node, code: asWritten(), hint };
}

function enumMember(
  { program }: Scope,
  { symbol }: ts.Type,
): { names: string[]; value: string; code: Code } | undefined {
  const declaration = symbol?.valueDeclaration;
  if (!declaration || !program.ts.isEnumMember(declaration)) return undefined;
  const owner = program.symbolAt(declaration.parent)!;
  return {
    names: [symbol.name, `${owner.name}.${symbol.name}`],
    value: String(program.checker.getConstantValue(declaration)),
    code: [owner, memberAccess(symbol.name)],
  };
}
