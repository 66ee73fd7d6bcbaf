import type ts from "typescript";
import {
  commandTypeOf,
  isBusMember,
  messageNameOf,
  messageTypesAt,
} from "../../messages/kit_types.ts";
import { walk } from "../../messages/lineage.ts";
import { styleNamed } from "../../messages/styles.ts";
import type { CallFacts, Facts, HandlerFacts, NamedCommand } from "../facts.ts";
import { awaitabilityAt } from "./functions.ts";
import { readHandleCall, readHandlerClass } from "./handlers.ts";
import type { Modules } from "./modules.ts";
import { useOf } from "./uses.ts";

/** What the checker knows about the project's sources. */
export function readFacts(modules: Modules): Facts {
  const { program } = modules;
  const { ts } = program;
  const calls: CallFacts[] = [];
  const handlers: HandlerFacts[] = [];
  const namedCommands: NamedCommand[] = [];

  function visit(node: ts.Node): void {
    if (ts.isClassLike(node)) {
      handlers.push(...readHandlerClass(modules, node));
      namedCommands.push(...readName(modules, node));
    }
    if (!ts.isCallExpression(node) || node.arguments.length === 0) return;
    if (!ts.isPropertyAccessExpression(node.expression)) return;
    const { name } = node.expression;
    if (!/^(?:handle|execute(?:Async|Stream)?)$/.test(name.text)) return;
    if (!isBusMember(program, program.symbolAt(name))) return;
    if (name.text === "handle") handlers.push(...readHandleCall(modules, node));
    else calls.push(readCall(modules, node, name));
  }

  for (const file of program.sourceFiles) walk(program, file, visit);
  return { calls, handlers, namedCommands };
}

function readCall(
  modules: Modules,
  call: ts.CallExpression,
  method: ts.MemberName,
): CallFacts {
  const { program } = modules;
  const [first, options] = call.arguments;
  const types = messageTypesAt(program, first);
  const styles = new Set(
    types.map((type) => commandTypeOf(program, type)?.style),
  );
  const [style] = styles.size === 1 ? styles : [];
  const name = types.map((type) => program.checker.typeToString(type))
    .join(" or ");
  return {
    style: styleNamed("method", method.text)!,
    call: modules.spanOf(call),
    method: modules.spanOf(method),
    command: style && { name, style },
    options: options && modules.spanOf(options, first.end),
    use: useOf(modules, call),
    offers(other) {
      const { expression } = call.expression as ts.PropertyAccessExpression;
      const type = program.checker.getTypeAtLocation(expression);
      return type.getNonNullableType().getProperty(other) !== undefined;
    },
    awaitability: () => awaitabilityAt(modules, call),
  };
}

function readName(
  modules: Modules,
  node: ts.ClassLikeDeclaration,
): NamedCommand[] {
  const { program } = modules;
  const found = messageNameOf(program, node);
  // A class in a function may be one of several that never meet.
  if (!found || program.ts.findAncestor(node, program.ts.isFunctionLike)) {
    return [];
  }
  const { symbol } = program.checker.getTypeAtLocation(node);
  const type = program.checker.getDeclaredTypeOfSymbol(symbol);
  if (!commandTypeOf(program, type)) return [];
  return [{
    name: program.nameOf(symbol),
    messageName: found.name,
    place: modules.spanOf(found.node),
  }];
}
