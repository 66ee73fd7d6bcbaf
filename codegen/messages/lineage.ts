import type ts from "typescript";
import type { UserProgram } from "../program/mod.ts";

/** A class or interface that a type is, extends or implements. */
export interface Ancestor {
  readonly symbol: ts.Symbol;
  /** As its clause writes it, where a generic base's parameters may stand. */
  readonly type: ts.Type;
  /** What those parameters stand for. */
  readonly bindings: ReadonlyMap<ts.Type, ts.Type>;
  /** Its type arguments, as the type at the start fills them in. */
  readonly typeArguments: readonly ts.Type[];
  /** The heritage clause of the first type that leads here. */
  readonly clause?: ts.ExpressionWithTypeArguments;
  /** Whether that clause names this very ancestor. */
  readonly isDirect: boolean;
}

/** The type itself, and all that it declares to extend or implement. */
export function lineageOf(program: UserProgram, start: ts.Type): Ancestor[] {
  const { ts, checker } = program;
  const found: Ancestor[] = [];

  function visit(
    type: ts.Type,
    outer: ReadonlyMap<ts.Type, ts.Type>,
    path: readonly ts.Symbol[],
    clause?: ts.ExpressionWithTypeArguments,
  ): void {
    if (type.isIntersection()) {
      return type.types.forEach((part) => visit(part, outer, path, clause));
    }
    const { symbol } = type;
    if (!symbol || path.includes(symbol)) return;
    const { target } = type as ts.TypeReference;
    const parameters = target?.typeParameters ?? [];
    const typeArguments = parameters.map((_, index) => {
      const given = checker.getTypeArguments(type as ts.TypeReference)[index];
      return outer.get(given) ?? given;
    });
    found.push({
      symbol,
      type,
      bindings: outer,
      typeArguments,
      clause,
      isDirect: path.length === 1,
    });

    const inner = new Map(outer);
    parameters.forEach((each, index) => inner.set(each, typeArguments[index]));
    for (const declaration of symbol.declarations ?? []) {
      if (
        !ts.isClassLike(declaration) && !ts.isInterfaceDeclaration(declaration)
      ) continue;
      for (const { types } of declaration.heritageClauses ?? []) {
        for (const written of types) {
          const base = checker.getTypeAtLocation(written);
          visit(base, inner, [...path, symbol], clause ?? written);
        }
      }
    }
  }

  visit(start, new Map(), []);
  return found;
}

/** A class and the classes that it extends, which is what the bus dispatches by. */
export function basesOf(
  { checker }: UserProgram,
  start: ts.Symbol,
): ts.Symbol[] {
  const found = new Set([start]);
  for (const symbol of found) {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    for (
      const base of type.isClassOrInterface() ? checker.getBaseTypes(type) : []
    ) {
      for (const part of base.isIntersection() ? base.types : [base]) {
        if (part.symbol) found.add(part.symbol);
      }
    }
  }
  return [...found];
}

/** The members of a union, or the type alone. */
export function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** The declaration of a class. */
export function classDeclarationOf(
  { ts }: UserProgram,
  symbol: ts.Symbol | undefined,
): ts.ClassLikeDeclaration | undefined {
  return symbol?.declarations?.find(ts.isClassLike);
}

export function isAbstract({ ts }: UserProgram, node: ts.Declaration): boolean {
  return Boolean(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract);
}

/** Calls `visit` for every node below `root`, in the order of the text. */
export function walk(
  { ts }: UserProgram,
  root: ts.Node,
  visit: (node: ts.Node) => void,
): void {
  // A long chain of calls or operators is deeper than the stack.
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    const children: ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
}
