// Compares type arguments by what they are declared to be. The compiler goes by
// shape, and so takes a `Store<Invoice>` for a `Store<Order>`.

import type ts from "typescript";
import type { UserProgram } from "../program/mod.ts";
import { type Ancestor, lineageOf, membersOf } from "./lineage.ts";

/**
 * `related` types are a declared base and its subtype, or a union and a part of
 * it. They fit each other only where the generic type's variance allows.
 */
export type Match = "same" | "related" | "other";

type Bindings = Ancestor["bindings"];

/** How an ancestor's type arguments compare with those of a type of the same declaration. */
export function matchArguments(
  program: UserProgram,
  { type, bindings }: Pick<Ancestor, "type" | "bindings">,
  wanted: ts.Type,
): Match {
  const others = argumentsOf(program, wanted);
  const matches = argumentsOf(program, type).slice(0, others.length)
    .map((given, index) => match(program, given, bindings, others[index]));
  return matches.includes("other")
    ? "other"
    : matches.includes("related")
    ? "related"
    : "same";
}

/** The arguments of a generic class or interface, or of an alias of an object type. */
export function argumentsOf(
  program: UserProgram,
  type: ts.Type,
): readonly ts.Type[] {
  const { ts, checker } = program;
  const parameters = (type as ts.TypeReference).target?.typeParameters;
  if (parameters) {
    return checker.getTypeArguments(type as ts.TypeReference)
      .slice(0, parameters.length);
  }
  // In `type Orders = Store<Order>`, the arguments are those of `Store`.
  let given = type.aliasTypeArguments ?? [];
  for (let symbol = type.aliasSymbol; symbol;) {
    const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    if (!alias || !ts.isTypeReferenceNode(alias.type)) break;
    const own = alias.typeParameters?.map((each) =>
      checker.getTypeAtLocation(each)
    ) ?? [];
    given = (alias.type.typeArguments ?? []).map((node) => {
      const written = checker.getTypeFromTypeNode(node);
      return given[own.indexOf(written)] ?? written;
    });
    symbol = program.symbolAt(alias.type.typeName);
  }
  return given;
}

/**
 * Whether each method of `given` takes all that a caller of `wanted` may pass.
 * The compiler lets a method take less.
 */
export function takesAllOf(
  { checker }: UserProgram,
  given: ts.Type,
  wanted: ts.Type,
): boolean {
  const parametersOf = (type: ts.Type, name: string) => {
    const member = type.getProperty(name);
    const [only, other] = member
      ? checker.getTypeOfSymbol(member).getCallSignatures()
      : [];
    return !only || other || only.typeParameters
      ? []
      : only.parameters.map((each) => checker.getTypeOfSymbol(each));
  };
  return wanted.getProperties().every(({ name }) => {
    const taken = parametersOf(given, name);
    return parametersOf(wanted, name).every((passed, index) =>
      !taken[index] || checker.isTypeAssignableTo(passed, taken[index])
    );
  });
}

function match(
  program: UserProgram,
  written: ts.Type,
  bindings: Bindings,
  wanted: ts.Type,
): Match {
  const { ts, checker } = program;
  const given = bindings.get(written) ?? written;
  if (given === wanted) return "same";
  if (
    (given.flags | wanted.flags) & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)
  ) {
    return "same";
  }
  if (given.isUnion() || wanted.isUnion()) {
    const table = membersOf(given).map((left) =>
      membersOf(wanted).map((right) => match(program, left, bindings, right))
    );
    const columns = table[0].map((_, index) => table.map((row) => row[index]));
    const covers = (lines: Match[][], ...kinds: Match[]) =>
      lines.every((line) => line.some((each) => kinds.includes(each)));
    if (covers(table, "same") && covers(columns, "same")) return "same";
    return covers(table, "same", "related") ||
        covers(columns, "same", "related")
      ? "related"
      : "other";
  }
  const [left, right] = [given, wanted].map((type) =>
    declarationOf(program, type)
  );
  if (left && left === right) {
    return matchArguments(program, { type: given, bindings }, wanted);
  }
  if (left && right) {
    const derives = (type: ts.Type, base: ts.Type) =>
      lineageOf(program, type).some(({ symbol }) => symbol === base.symbol);
    return derives(given, wanted) || derives(wanted, given)
      ? "related"
      : "other";
  }
  // A type without a name has nothing but its shape.
  return checker.isTypeAssignableTo(given, wanted) &&
      checker.isTypeAssignableTo(wanted, given)
    ? "same"
    : "related";
}

/** What gives a type its identity: a class, an interface, a tuple's form or an alias. */
function declarationOf(
  { ts, checker }: UserProgram,
  type: ts.Type,
): object | undefined {
  if (checker.isTupleType(type)) return (type as ts.TypeReference).target;
  const isNamed = type.symbol?.flags &
    (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  return isNamed
    ? type.symbol
    : type.aliasSymbol && (type.symbol ?? type.aliasSymbol);
}
