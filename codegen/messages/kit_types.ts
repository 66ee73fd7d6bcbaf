// Recognises this package's types in the user's program, by where they are declared.

import type ts from "typescript";
import type { UserProgram } from "../program/mod.ts";
import { type Ancestor, classDeclarationOf, membersOf } from "./lineage.ts";
import { type CommandStyle, styleNamed } from "./styles.ts";

/** What a command's base class says about it. */
export interface CommandType {
  readonly style: CommandStyle;
  readonly result: ts.Type;
}

/** One handler interface that a class implements. */
export interface HandlerRole extends Ancestor {
  readonly style: CommandStyle;
  /** It may be a union. */
  readonly command: ts.Type;
}

/** The name of a symbol that this package declares. */
export function kitNameOf(
  program: UserProgram,
  symbol: ts.Symbol | undefined,
): string | undefined {
  return program.isKit(symbol?.declarations?.[0]) ? symbol?.name : undefined;
}

/** The name of this package's class or interface that declares a member. */
export function kitOwnerOf(
  program: UserProgram,
  member: ts.Symbol | undefined,
): string | undefined {
  const declarations = member?.declarations ?? [];
  if (!declarations.every((each) => program.isKit(each))) return undefined;
  return (declarations[0]?.parent as ts.ClassDeclaration)?.name?.text;
}

export function isBusMember(
  program: UserProgram,
  member: ts.Symbol | undefined,
): boolean {
  const owner = kitOwnerOf(program, member);
  return owner === "Bus" || owner === "MessageBus";
}

/** The style and result of a command; nothing for a union of several styles. */
export function commandTypeOf(
  program: UserProgram,
  type: ts.Type,
): CommandType | undefined {
  const { checker } = program;
  const [first, ...others] = membersOf(checker.getApparentType(type)).map(
    (member) => {
      const brand = member.getProperty("~result");
      const style = styleNamed("base", kitOwnerOf(program, brand));
      return style && { style, result: checker.getTypeOfSymbol(brand!) };
    },
  );
  return others.every((other) => other?.style === first?.style)
    ? first
    : undefined;
}

/** The types of the messages that an expression is, or is the class of. */
export function messageTypesAt(
  program: UserProgram,
  node: ts.Expression,
): ts.Type[] {
  const { ts, checker } = program;
  if (ts.isParenthesizedExpression(node)) {
    return messageTypesAt(program, node.expression);
  }
  // The type of `a ? A : B` is one class alone where the two look alike.
  if (ts.isConditionalExpression(node)) {
    return [node.whenTrue, node.whenFalse]
      .flatMap((branch) => messageTypesAt(program, branch));
  }
  // Asking for the type of `new A(...)` would check its arguments, and all that they rest on.
  const made = ts.isNewExpression(node) && ts.isIdentifier(node.expression)
    ? program.symbolAt(node.expression)
    : undefined;
  if (made && made.flags & ts.SymbolFlags.Class) {
    const type = checker.getDeclaredTypeOfSymbol(made) as ts.InterfaceType;
    if (!type.typeParameters) return [type];
  }
  return membersOf(checker.getTypeAtLocation(node)).map((type) =>
    type.getConstructSignatures()[0]?.getReturnType() ?? type
  );
}

export function handlerRolesOf(
  program: UserProgram,
  lineage: readonly Ancestor[],
): HandlerRole[] {
  return lineage.flatMap((ancestor) => {
    const style = styleNamed("handler", kitNameOf(program, ancestor.symbol));
    const [command] = ancestor.typeArguments;
    return style ? [{ ...ancestor, style, command }] : [];
  });
}

/** The types of the events that a class with this lineage produces. */
export function producedTypesOf(
  program: UserProgram,
  lineage: readonly Ancestor[],
): ts.Type[] {
  const types = lineage.flatMap(({ symbol, typeArguments: [event] }) => {
    const name = kitNameOf(program, symbol);
    if (name === "EventProducer" || name === "EventObservable") return [event];
    // An Observable of plain values is no source of events.
    const isOfClasses = isObservable(symbol) &&
      membersOf(event).every(({ symbol }) =>
        classDeclarationOf(program, symbol)
      );
    return isOfClasses ? [event] : [];
  });
  return [...new Set(types)];
}

/** A class's own `messageName`, where its value is known at build time. */
export function messageNameOf(
  { ts, checker }: UserProgram,
  { members }: ts.ClassLikeDeclaration,
): { name: string; node: ts.Node } | undefined {
  const member = members.filter(ts.isPropertyDeclaration).find((each) =>
    (each.name as ts.Identifier).text === "messageName" &&
    ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Static
  );
  const node = member?.initializer ?? member;
  const type = node && checker.getTypeAtLocation(node);
  return type?.isStringLiteral()
    ? { name: type.value, node: node! }
    : undefined;
}

function isObservable({ name, declarations }: ts.Symbol): boolean {
  return name === "Observable" &&
    /(?:\/|%2F)rxjs(?:[/@]|%2F|%40)/.test(
      declarations?.[0].getSourceFile().fileName ?? "",
    );
}
