import type ts from "typescript";
import type { CommandType } from "../../messages/kit_types.ts";
import { lineageOf, membersOf } from "../../messages/lineage.ts";
import type { CommandStyle } from "../../messages/styles.ts";
import type { UserProgram } from "../../program/mod.ts";
import type { ExecuteFacts, Span } from "../facts.ts";
import {
  asFunction,
  functionFactsOf,
  type FunctionNode,
  ownNodes,
  returnedBy,
} from "./functions.ts";
import type { Modules } from "./modules.ts";
import { writeType } from "./write_type.ts";

/** A handler's function, and the command that it is for. */
export interface ExecuteSite {
  /** Those of its signatures that take the command. */
  readonly signatures: readonly ts.Signature[];
  readonly command: CommandType | undefined;
  readonly commandNode: ts.Node;
  /** The class or call that makes it a handler. */
  readonly owner: ts.Node;
  /** Whether other commands or other code rely on its type, so that no fix may change it. */
  isShared(): boolean;
  /** Where to report a function that is declared elsewhere. */
  readonly place: Span;
}

export function readExecute(
  modules: Modules,
  { signatures, command, commandNode, owner, isShared, place }: ExecuteSite,
): ExecuteFacts | undefined {
  const { program } = modules;
  const { ts } = program;
  const [signature] = signatures;
  if (!signature || signatures.some((each) => each.typeParameters)) return;
  const returned = signature.getReturnType();
  if (program.isUnresolved(returned)) return undefined;
  const { style, result } = unwrapReturn(program, returned);
  const found = asFunction(modules, signature.declaration);
  const node = ts.findAncestor(found, (outer) => outer === owner) &&
      !(found!.parent as ts.PropertyDeclaration).type
    ? found
    : undefined;
  const shown = node &&
    (node.type ??
      (ts.isPropertyDeclaration(node.parent) ? node.parent.name : node.name));
  return {
    place: shown ? modules.spanOf(shown) : place,
    style,
    isWrong: command !== undefined &&
      !signatures.some((each) =>
        fits(program, each.getReturnType(), command)
      ) &&
      // Unions and type parameters fit in ways that only the compiler knows.
      ((command.style === "sync" && style === "async" && !isShared()) ||
        modules.hasTypeError(owner)),
    declaration: () =>
      !node || isShared() ? undefined : {
        ...functionFactsOf(modules, node),
        awaits: ownNodes(modules, node).some((each) =>
          ts.isAwaitExpression(each) ||
          each.kind === ts.SyntaxKind.AwaitKeyword ||
          (ts.isVariableDeclarationList(each) &&
            each.getText().startsWith("await"))
        ),
      },
    bodyFits: (asAsync) => bodyFits(modules, node!, command!, asAsync),
    writeExpected: () => writeType(modules, command!.result, node!),
    writeActual: () => result && writeType(modules, result, commandNode),
  };
}

/** The style that a return type shows, and the result or item inside it. */
function unwrapReturn(
  program: UserProgram,
  type: ts.Type,
): { style: CommandStyle; result?: ts.Type } {
  const members = membersOf(type);
  if (members.every((each) => each.getProperty("then"))) {
    return { style: "async", result: program.checker.getAwaitedType(type) };
  }
  const isStream = members.every((each) =>
    each.getProperties()
      .some(({ escapedName }) =>
        `${escapedName}`.startsWith("__@asyncIterator")
      )
  );
  if (!isStream) return { style: "sync", result: type };
  const iterable = lineageOf(program, type).find(({ symbol }) =>
    program.isBuiltIn(symbol) && /^(?:Async|ReadableStream$)/.test(symbol.name)
  );
  return { style: "stream", result: iterable?.typeArguments[0] };
}

function fits(
  program: UserProgram,
  returned: ts.Type,
  command: CommandType,
): boolean {
  const { ts, checker } = program;
  if (returned.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never)) return true;
  const { style, result } = unwrapReturn(
    program,
    checker.getApparentType(returned),
  );
  if (command.style === "sync") {
    // The bus refuses a promise, even as the result of a `Command<unknown>`.
    return style !== "async" &&
      checker.isTypeAssignableTo(returned, command.result);
  }
  return style === command.style &&
    (!result || checker.isTypeAssignableTo(result, command.result));
}

function bodyFits(
  modules: Modules,
  node: FunctionNode,
  command: CommandType,
  asAsync: boolean,
): boolean {
  const { program } = modules;
  const { ts, checker } = program;
  const isResult = (type: ts.Type | undefined) =>
    type !== undefined && checker.isTypeAssignableTo(type, command.result);
  if (node.asteriskToken) {
    return ownNodes(modules, node).filter(ts.isYieldExpression)
      .every(({ expression, asteriskToken }) => {
        const type = expression && checker.getTypeAtLocation(expression);
        if (!type || !asteriskToken) return isResult(type);
        return isResult(
          type.getNumberIndexType() ?? unwrapReturn(program, type).result,
        );
      });
  }
  const types = returnedBy(modules, node)
    .map((each) => checker.getTypeAtLocation(each));
  const mayReturnNothing =
    (ts.isBlock(node.body) && node.flags & ts.NodeFlags.HasImplicitReturn) ||
    ownNodes(modules, node).filter(ts.isReturnStatement)
      .some(({ expression }) => !expression);
  if (mayReturnNothing) {
    // `void` is assignable to it, but the compiler still wants a `return`.
    if (command.result.flags & ts.TypeFlags.Unknown) return false;
    types.push(checker.getVoidType());
  }
  return types.every((type) =>
    asAsync
      ? isResult(checker.getAwaitedType(type))
      : fits(program, type, command)
  );
}
