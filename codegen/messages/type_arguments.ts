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

/** Types may hold themselves. Below this many levels, their shapes decide. */
const MAX_DEPTH = 6;

type Bindings = Ancestor["bindings"];

/** How an ancestor's type arguments compare with those of a type of the same declaration. */
export function matchArguments(
  program: UserProgram,
  { type, bindings }: Pick<Ancestor, "type" | "bindings">,
  wanted: ts.Type,
  depth = 0,
): Match {
  const others = argumentsOf(program, wanted);
  const matches = argumentsOf(program, type).slice(0, others.length)
    .map((given, index) =>
      match(program, given, bindings, others[index], depth)
    );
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
  depth: number,
): Match {
  const { ts, checker } = program;
  const { Any, Instantiable, StructuredType, Unknown, Void } = ts.TypeFlags;
  const given = bindings.get(written) ?? written;
  const flags = given.flags | wanted.flags;
  if (given === wanted || flags & (Any | Unknown)) return "same";
  if (depth > MAX_DEPTH || flags & (Instantiable | Void)) return "related";
  const inner = (left: ts.Type, right: ts.Type) =>
    match(program, left, bindings, right, depth + 1);
  if (given.isUnion() || wanted.isUnion()) {
    return matchParts(membersOf(given), membersOf(wanted), inner);
  }
  if (areMappedApart(program, given, wanted)) return "other";
  if (declarationOf(program, given) && declarationOf(program, wanted)) {
    return matchNamed(program, given, bindings, wanted, depth + 1);
  }
  if (given.isIntersection() || wanted.isIntersection()) {
    const [left, right] = [given, wanted].map((type) =>
      type.isIntersection() ? type.types : [type]
    );
    const found = matchParts(left, right, inner);
    if (found !== "other") return found;
    // Parts without a name may split one shape in two ways.
    const isNamed = (type: ts.Type) => declarationOf(program, type);
    if (left.some(isNamed) && right.some(isNamed)) return "other";
  }
  // A type without a name has its shape, and the names that stand in it.
  const areObjects = given.flags & StructuredType &&
    wanted.flags & StructuredType;
  if (
    areObjects &&
    insidesOf(program, given, wanted).some((pair) => inner(...pair) === "other")
  ) return "other";
  const fits = [[given, wanted], [wanted, given]]
    .filter(([from, to]) => checker.isTypeAssignableTo(from, to));
  if (fits.length === 2) return "same";
  // The compiler does not know what a base's parameters stand for.
  return fits.length === 1 || (areObjects && bindings.size > 0)
    ? "related"
    : "other";
}

/** Compares the members of two unions, or the parts of two intersections. */
function matchParts(
  given: readonly ts.Type[],
  wanted: readonly ts.Type[],
  matchOne: (given: ts.Type, wanted: ts.Type) => Match,
): Match {
  const rows = given.map((left) =>
    wanted.map((right) => matchOne(left, right))
  );
  const columns = wanted.map((_, index) => rows.map((row) => row[index]));
  const covers = (lines: Match[][], ...kinds: Match[]) =>
    lines.every((line) => line.some((each) => kinds.includes(each)));
  if (covers(rows, "same") && covers(columns, "same")) return "same";
  return covers(rows, "same", "related") || covers(columns, "same", "related")
    ? "related"
    : "other";
}

function matchNamed(
  program: UserProgram,
  given: ts.Type,
  bindings: Bindings,
  wanted: ts.Type,
  depth: number,
): Match {
  const byArguments = () =>
    matchArguments(program, { type: given, bindings }, wanted, depth);
  if (declarationOf(program, given) === declarationOf(program, wanted)) {
    return byArguments();
  }
  const derives = (type: ts.Type, base: ts.Type) =>
    lineageOf(program, type).some((ancestor) =>
      ancestor.symbol === base.symbol &&
      matchArguments(program, ancestor, base, depth) !== "other"
    );
  if (derives(given, wanted) || derives(wanted, given)) return "related";
  // The language's generic types declare no kinship: neither an array with a
  // `ReadonlyArray`, nor a type with `Readonly` of it.
  const [left, right] = [given, wanted].map((type) =>
    program.checker.isTupleType(type) || program.isBuiltIn(type.symbol)
      ? argumentsOf(program, type)[0]
      : undefined
  );
  const found = right && wanted.aliasSymbol
    ? match(program, given, bindings, right, depth)
    : left && given.aliasSymbol
    ? match(program, left, bindings, wanted, depth)
    : left && right
    ? byArguments()
    : "other";
  return found === "other" ? found : "related";
}

/**
 * `Readonly<{ … }>` and a schema's inferred type lose the alias that names them.
 * Their members still tell which alias or constant they were written in.
 */
function areMappedApart(
  { ts }: UserProgram,
  given: ts.Type,
  wanted: ts.Type,
): boolean {
  const isMapped = (type: ts.Type) =>
    (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped;
  if (!isMapped(given) || !isMapped(wanted)) return false;
  const homeOf = (member: ts.Symbol | undefined) =>
    ts.findAncestor(
      member?.declarations?.[0]?.parent,
      (node) =>
        ts.isFunctionLike(node)
          ? "quit"
          : ts.isTypeAliasDeclaration(node) || ts.isVariableDeclaration(node),
    );
  const members = wanted.getProperties();
  return members.length > 0 && members.every((member) => {
    const [left, right] = [given.getProperty(member.name), member].map(homeOf);
    return left && right && left !== right;
  });
}

/** The types at the same place in two shapes: members, index signatures, parameters and results. */
function insidesOf(
  { ts, checker }: UserProgram,
  given: ts.Type,
  wanted: ts.Type,
): [ts.Type, ts.Type][] {
  const typeOf = (symbol: ts.Symbol | undefined) =>
    symbol && checker.getTypeOfSymbol(symbol);
  const pairs = [
    [given.getStringIndexType(), wanted.getStringIndexType()],
    ...wanted.getProperties().map((member) =>
      [given.getProperty(member.name), member].map(typeOf)
    ),
  ];
  const calls = [given, wanted].map((type) => type.getCallSignatures());
  if (calls.every(({ length }) => length === 1)) {
    const [[left], [right]] = calls;
    pairs.push([left.getReturnType(), right.getReturnType()]);
    const hasRest = [left, right].some(({ declaration }) =>
      declaration && ts.hasRestParameter(declaration)
    );
    for (const [index, each] of hasRest ? [] : right.parameters.entries()) {
      pairs.push([left.parameters[index], each].map(typeOf));
    }
  }
  return pairs.filter((pair): pair is [ts.Type, ts.Type] =>
    pair.every(Boolean)
  );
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
