import type ts from "typescript";
import {
  commandTypeOf,
  handlerRolesOf,
  messageTypesAt,
} from "../../messages/kit_types.ts";
import {
  classDeclarationOf,
  lineageOf,
  membersOf,
} from "../../messages/lineage.ts";
import { matchArguments } from "../../messages/type_arguments.ts";
import type { BareClass, HandlerFacts } from "../facts.ts";
import { type ExecuteSite, readExecute } from "./execute.ts";
import { isOverridden } from "./functions.ts";
import type { Modules } from "./modules.ts";
import { referencesTo } from "./uses.ts";

/** One entry for each command that a class handles. */
export function readHandlerClass(
  modules: Modules,
  node: ts.ClassLikeDeclaration,
): HandlerFacts[] {
  const { program } = modules;
  const { ts, checker } = program;
  if (!node.heritageClauses) return [];
  const { symbol } = checker.getTypeAtLocation(node);
  const instance = checker.getDeclaredTypeOfSymbol(symbol);
  const roles = handlerRolesOf(program, lineageOf(program, instance));
  const method = instance.getProperty("execute");
  const commands = new Set(roles.flatMap(({ command }) => membersOf(command)));

  return roles.flatMap(({ style, command, clause, isDirect, symbol }) => {
    const written = clause!.expression;
    // Through a type alias, the name does not say which interface it is.
    const isOwn = isDirect && program.symbolAt(written) === symbol;
    // A base class that names the command answers for its own mistakes.
    const isInherited = !isOwn &&
      (clause!.parent as ts.HeritageClause).token ===
        ts.SyntaxKind.ExtendsKeyword &&
      !clause!.typeArguments;
    const overrides = method?.valueDeclaration?.parent === node;
    return membersOf(command).flatMap((type) => {
      const actual = commandTypeOf(program, type)?.style;
      if (isInherited && !(overrides && actual === style)) return [];
      const handler = method && checker.getTypeOfSymbol(method);
      const facts = readHandler(modules, type, handler, {
        owner: node,
        isShared: () => commands.size > 1 || isReliedOn(modules, node, method),
        place: modules.spanOf(written),
      });
      const name = isOwn && !command.isUnion() ? facts?.place : undefined;
      return facts ? [{ ...facts, contract: { style, name } }] : [];
    });
  });
}

/** Whether a base, a subclass or a caller depends on the type of a class's `execute`. */
function isReliedOn(
  modules: Modules,
  node: ts.ClassLikeDeclaration,
  method: ts.Symbol | undefined,
): boolean {
  const { program } = modules;
  const declaration = method?.valueDeclaration as ts.NamedDeclaration;
  if (declaration?.parent !== node) return true;
  const isInherited = node.heritageClauses!.flatMap(({ types }) => types)
    .map((base) => program.checker.getTypeAtLocation(base))
    .flatMap((base) => base.getProperty("execute")?.declarations ?? [])
    .some((each) => !program.isKit(each));
  return isInherited || isOverridden(modules, node, "execute") ||
    referencesTo(modules, declaration, program.sourceFiles).length > 0;
}

/** The handler that `bus.handle` is given. */
export function readHandleCall(
  modules: Modules,
  call: ts.CallExpression,
): HandlerFacts[] {
  const { program } = modules;
  const { checker } = program;
  const [first, second] = call.arguments;
  const types = second ? messageTypesAt(program, first) : [];
  if (types.length !== 1) return [];
  // The class alone does not say what an instance of a generic command asks for.
  if (classDeclarationOf(program, types[0].symbol)?.typeParameters) return [];
  const given = checker.getTypeAtLocation(second);
  // A class that implements a handler interface is read at its declaration.
  if (
    handlerRolesOf(program, lineageOf(program, given))
      .some(({ command }) => membersOf(command).includes(types[0]))
  ) return [];
  const method = given.getProperty("execute");
  const facts = readHandler(
    modules,
    types[0],
    method ? checker.getTypeOfSymbol(method) : given,
    { owner: call, isShared: () => false, place: modules.spanOf(first) },
  );
  return facts ? [facts] : [];
}

function readHandler(
  modules: Modules,
  type: ts.Type,
  handler: ts.Type | undefined,
  site: Pick<ExecuteSite, "owner" | "isShared" | "place">,
): HandlerFacts | undefined {
  const { program } = modules;
  const { checker } = program;
  const commandNode = classDeclarationOf(program, type.symbol);
  const command = commandTypeOf(program, type);
  if (!commandNode || (!command && !hasKnownBases(modules, commandNode))) {
    return;
  }
  const signatures = overloadsFor(
    modules,
    type,
    handler?.getCallSignatures() ?? [],
  );
  return {
    place: site.place,
    command: {
      name: program.nameOf(type.symbol),
      style: command?.style,
      result: command && checker.typeToString(command.result),
      bare: bareClassOf(modules, commandNode),
    },
    execute: readExecute(modules, {
      ...site,
      signatures,
      command,
      commandNode,
    }),
  };
}

/** The overloads that take a command. One that names it wins over those of look-alikes. */
function overloadsFor(
  { program }: Modules,
  command: ts.Type,
  all: readonly ts.Signature[],
): readonly ts.Signature[] {
  const { checker } = program;
  if (all.length === 1) return all;
  const taken = ({ parameters: [first] }: ts.Signature) =>
    first ? checker.getTypeOfSymbol(first) : command;
  const fitting = all.filter((each) =>
    checker.isTypeAssignableTo(command, taken(each))
  );
  const named = fitting.filter((each) =>
    membersOf(taken(each)).some((type) =>
      lineageOf(program, command).some((ancestor) =>
        ancestor.symbol === type.symbol &&
        matchArguments(program, ancestor, type) !== "other"
      )
    )
  );
  return named.length > 0 ? named : fitting;
}

/** Whether no class on the way up extends something that the checker cannot see. */
function hasKnownBases(
  modules: Modules,
  start: ts.ClassLikeDeclaration,
): boolean {
  const { program } = modules;
  const { ts, checker } = program;
  return lineageOf(program, checker.getTypeAtLocation(start)).every(
    ({ symbol }) => {
      const node = classDeclarationOf(program, symbol);
      const base = node && baseOf(modules, node);
      return !symbol.exports?.has("commandStyle" as ts.__String) &&
        !(base && checker.getTypeAtLocation(base).flags & ts.TypeFlags.Any);
    },
  );
}

function baseOf(
  { program: { ts } }: Modules,
  { heritageClauses }: ts.ClassLikeDeclaration,
): ts.Node | undefined {
  return heritageClauses
    ?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
}

function bareClassOf(
  modules: Modules,
  node: ts.ClassLikeDeclaration,
): BareClass | undefined {
  const { ts } = modules.program;
  if (
    baseOf(modules, node) || !modules.isEditable(node) ||
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient
  ) return undefined;
  const end = node.heritageClauses?.[0].types[0].getStart() ??
    node.members.pos - "{".length;
  const body = node.members.findLast(ts.isConstructorDeclaration)?.body;
  return {
    head: modules.spanOf(node, node.getStart(), end),
    constructorBody: body && modules.spanOf(body),
  };
}
