// What the public API cannot tell. The version of TypeScript is pinned, and
// the tests of generic classes and of `Partial` fail where this stops working.

import type ts from "typescript";
import type { UserProgram } from "../../program/mod.ts";

interface CheckerInternals {
  createSymbol(
    flags: ts.SymbolFlags,
    name: ts.__String,
    checkFlags: number,
  ): ts.Symbol & { links: object };
}

const INSTANTIATED = 1;
const MAPS_ARRAYS = 1;

/** A parameter's type with the class's type arguments put in. */
export function parameterType(
  { checker }: UserProgram,
  parameter: ts.Symbol,
  { typeParameters: sources }: ts.Signature,
  owner: ts.Type,
): ts.Type {
  if (!sources) return checker.getTypeOfSymbol(parameter);
  // This is how the checker instantiates the members of a generic.
  const instantiated = (checker as unknown as CheckerInternals)
    .createSymbol(parameter.flags, parameter.escapedName, INSTANTIATED);
  const targets = checker.getTypeArguments(owner as ts.TypeReference);
  Object.assign(instantiated.links, {
    target: parameter,
    mapper: { kind: MAPS_ARRAYS, sources, targets },
  });
  return checker.getTypeOfSymbol(instantiated);
}

interface MappedLinks {
  readonly mappedType?: { readonly declaration: ts.MappedTypeNode };
  readonly syntheticOrigin?: ts.Symbol;
}

/** A member's declarations, also where a mapped type has renamed it and so lost them. */
export function declarationsOf(member: ts.Symbol): readonly ts.Declaration[] {
  const origin = (member as { links?: MappedLinks }).links?.syntheticOrigin;
  return member.declarations ?? (origin ? declarationsOf(origin) : []);
}

/** Whether a member came through a mapped type that adds `?`, as `Partial` does. */
export function isMadeOptional(
  program: UserProgram,
  member: ts.Symbol,
): boolean {
  const { mappedType, syntheticOrigin } =
    (member as { links?: MappedLinks }).links ?? {};
  const token = mappedType?.declaration.questionToken;
  if (token) return token.kind !== program.ts.SyntaxKind.MinusToken;
  return syntheticOrigin !== undefined &&
    isMadeOptional(program, syntheticOrigin);
}

/**
 * The written type that a mapped type gives a member in place of its own, as
 * `{ [K in keyof T]: string }` does. None where it builds on `T[K]`.
 */
export function replacementTypeOf(
  program: UserProgram,
  member: ts.Symbol,
): ts.TypeNode | undefined {
  const { ts } = program;
  const { mappedType, syntheticOrigin } =
    (member as { links?: MappedLinks }).links ?? {};
  const template = mappedType?.declaration.type;
  const looksUp = (node: ts.Node): boolean | undefined =>
    ts.isIndexedAccessTypeNode(node) || ts.forEachChild(node, looksUp);
  if (template && !looksUp(template)) return template;
  return syntheticOrigin && replacementTypeOf(program, syntheticOrigin);
}

type Mapper = {
  readonly target?: ts.Type;
  readonly targets?: readonly ts.Type[];
  readonly mapper1?: Mapper;
  readonly mapper2?: Mapper;
};

/** What tells one type from another, beyond the public API. */
export interface TypeInternals {
  readonly id?: number;
  readonly intrinsicName?: string;
  /** A union as it was written: of other unions, as an intersection, or with `keyof`. */
  readonly origin?: {
    readonly flags: ts.TypeFlags;
    readonly types?: readonly ts.Type[];
    readonly type?: ts.Type;
  };
  readonly mapper?: Mapper;
  /** A mapped type's own parameter, which each instantiation makes anew. */
  readonly typeParameter?: ts.Type;
}

/** The types that stand for the parameters in an instantiated type, unless code computes them. */
export function mappingsOf(type: TypeInternals): ts.Type[] | undefined {
  const found: ts.Type[] = [];
  const pending = type.mapper ? [type.mapper] : [];
  for (const { target, targets, mapper1, mapper2 } of pending) {
    if (mapper1 && mapper2) pending.push(mapper1, mapper2);
    else if (targets) found.push(...targets);
    else if (!target) return undefined;
    else if (target !== type.typeParameter) found.push(target);
  }
  return found;
}
