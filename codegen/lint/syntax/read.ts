import { styleNamed } from "../../messages/styles.ts";
import type { CallFacts, Facts, HandlerFacts, NamedCommand } from "../facts.ts";
import { readExecute } from "./execute.ts";
import type { FileIndex } from "./file_index.ts";
import { awaitabilityAt } from "./functions.ts";
import {
  type ClassNode,
  isFunction,
  keyOf,
  type Node,
  type NodeOf,
  parentOf,
} from "./nodes.ts";
import { endOfHead } from "./tree_gaps.ts";
import { useOf } from "./uses.ts";
import {
  busMethodOf,
  classOfCommand,
  declarationOf,
  type KnownClass,
  knownClass,
} from "./values.ts";

/** What one file proves by itself. */
export function readFacts(index: FileIndex): Facts {
  if (!index.isComplete) return { calls: [], handlers: [], namedCommands: [] };
  const calls = index.all("CallExpression");
  const classes = [
    ...index.all("ClassDeclaration"),
    ...index.all("ClassExpression"),
  ];
  return {
    calls: calls.flatMap((call) => readCall(index, call) ?? []),
    handlers: [
      ...classes.flatMap((node) => readHandlerClass(index, node)),
      ...calls.flatMap((call) => readHandleCall(index, call) ?? []),
    ],
    namedCommands: classes.flatMap((node) => readName(index, node) ?? []),
  };
}

function readCall(
  index: FileIndex,
  call: NodeOf<"CallExpression">,
): CallFacts | undefined {
  const callee = busMethodOf(index, call, /^execute(?:Async|Stream)?$/);
  const [first, options] = call.arguments;
  if (!callee || !first) return undefined;
  const { name = "", style } = classOfCommand(index, first) ?? {};
  // The tree has no parentheses, so the comma is found in the text.
  const comma = options && index.code.indexOf(",", first.range[1]);
  return {
    style: styleNamed("method", keyOf(callee))!,
    call: index.spanOf(call),
    method: index.spanOf(callee.property),
    command: style && { name, style },
    options: options && index.spanOf({ range: [comma, options.range[1]] }),
    use: useOf(index, call),
    offers: () => true,
    awaitability: () => awaitabilityAt(index, call),
  };
}

function readHandlerClass(index: FileIndex, node: ClassNode): HandlerFacts[] {
  const members = node.body.body.filter((member) =>
    keyOf(member) === "execute" && !(member as { static?: boolean }).static
  ) as NodeOf<"MethodDefinition" | "PropertyDefinition">[];
  const [member] = members;
  const contracts = node.implements.flatMap((clause) => {
    const style = styleNamed("handler", index.kitNameOf(clause.expression));
    return style ? [{ clause, style }] : [];
  });
  return contracts.flatMap(({ clause, style }) => {
    const [type] = clause.typeArguments?.params ?? [];
    const command = type?.type === "TSTypeReference" &&
      knownClass(index, type.typeName);
    if (!command) return [];
    // Overloads, and a field with a type of its own, take a checker to compare.
    const isPlain = members.length === 1 && member.value &&
      !(member as NodeOf<"PropertyDefinition">).typeAnnotation &&
      (member as NodeOf<"MethodDefinition">).kind !== "get";
    const value = member?.value as Node;
    // A base, another interface, a subclass or a caller may rely on its type.
    const isShared = () =>
      Boolean(node.superClass) || node.implements.length > 1 ||
      isReliedOn(index, node);
    return [{
      place: index.spanOf(clause.expression),
      contract: { style, name: index.spanOf(clause.expression) },
      command: commandFacts(index, command),
      execute: isPlain && isFunction(value)
        ? readExecute(index, value, member.key, command, isShared)
        : undefined,
    }];
  });
}

function isReliedOn(index: FileIndex, node: ClassNode): boolean {
  const isExtended = node.id && index.referencesTo(node.id)
    .some((name) => (parentOf(name) as ClassNode).superClass === name);
  return isExtended ||
    index.all("MemberExpression").some((access) =>
      keyOf(access) === "execute" &&
      parentOf(declarationOf(index, access) ?? access) === node.body
    );
}

function readHandleCall(
  index: FileIndex,
  call: NodeOf<"CallExpression">,
): HandlerFacts | undefined {
  const [type, handler] = call.arguments;
  if (!handler || !busMethodOf(index, call, /^handle$/)) return undefined;
  const command = knownClass(index, type);
  return command && {
    place: index.spanOf(type),
    command: commandFacts(index, command),
    execute: isFunction(handler)
      ? readExecute(index, handler, type, command, () => false)
      : undefined,
  };
}

function commandFacts(
  index: FileIndex,
  { name, style, result, node }: KnownClass,
): HandlerFacts["command"] {
  if (node.superClass || node.declare) return { name, style, result };
  const body = node.body.body
    .filter((member) => member.type === "MethodDefinition")
    .findLast(({ kind }) => kind === "constructor")?.value.body;
  const bare = {
    head: index.spanOf({ range: [node.range[0], endOfHead(index.code, node)] }),
    constructorBody: body ? index.spanOf(body) : undefined,
  };
  return { name, bare };
}

function readName(index: FileIndex, node: ClassNode): NamedCommand | undefined {
  const member = node.body.body
    .filter((each) => each.type === "PropertyDefinition")
    .find((each) => each.static && keyOf(each) === "messageName");
  const written = member?.value;
  const value = written?.type === "TSAsExpression"
    ? written.expression
    : written;
  if (value?.type !== "Literal" || typeof value.value !== "string") return;
  const command = node.id && knownClass(index, node.id);
  // Two tests may each declare their own class, and never meet.
  const isTopLevel = /^(?:Program|Export)/.test(node.parent.type);
  return command?.style && isTopLevel
    ? {
      name: command.name,
      messageName: value.value,
      place: index.spanOf(value),
    }
    : undefined;
}
