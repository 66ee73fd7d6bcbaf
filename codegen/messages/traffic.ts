import type ts from "typescript";
import type { UserProgram } from "../program/mod.ts";
import { classesListedIn } from "./bridge_lists.ts";
import {
  commandTypeOf,
  handlerRolesOf,
  isBusMember,
  kitNameOf,
  kitOwnerOf,
  messageTypesAt,
  producedTypesOf,
} from "./kit_types.ts";
import {
  classDeclarationOf,
  isAbstract,
  lineageOf,
  membersOf,
  walk,
} from "./lineage.ts";
import { functionDeclaredBy } from "./service_function.ts";

/** One place that sends or receives a class of messages. */
export interface Contact {
  readonly direction: "sends" | "receives";
  readonly message: ts.ClassLikeDeclaration;
  readonly isCommand: boolean;
  /** The expression that names the message, or the class that handles it. */
  readonly node: ts.Node;
  /** A node in the class, function or file that sends or receives. */
  readonly party: ts.Node;
  /** What the method is called on, where the contact is a call. */
  readonly bus?: ts.Expression;
}

const DIRECTIONS = new Map<string, Contact["direction"]>([
  ["execute", "sends"],
  ["executeAsync", "sends"],
  ["executeStream", "sends"],
  ["notify", "sends"],
  ["notifyAsync", "sends"],
  ["produce", "sends"],
  ["producer", "sends"],
  ["handle", "receives"],
  ["handler", "receives"],
  ["eventHandler", "receives"],
  ["on", "receives"],
  ["observe", "receives"],
  ["events", "receives"],
]);
// Their second argument is the one that does the work.
const REGISTERS = /^(?:handler?|eventHandler|on|producer?)$/;

/** Finds who sends and who receives which messages in these files. */
export function readTraffic(
  program: UserProgram,
  files: readonly ts.SourceFile[],
): Contact[] {
  const { ts, checker } = program;
  const contacts: Contact[] = [];
  const sendLists: ts.Node[] = [];
  /** Names in lists and among arguments, by which a class may reach a variable. */
  const passed: ts.Expression[] = [];
  let handlesVariable = false;

  function add(
    direction: Contact["direction"],
    types: readonly ts.Type[],
    node: ts.Node,
    party = node,
    bus?: ts.Expression,
  ): void {
    for (const type of types) {
      const message = classDeclarationOf(program, type.symbol);
      if (!message || program.isKit(message)) continue;
      const isCommand = commandTypeOf(program, type) !== undefined;
      contacts.push({ direction, message, isCommand, node, party, bus });
    }
  }

  function readClass(node: ts.ClassLikeDeclaration): void {
    if (!node.heritageClauses || isAbstract(program, node)) return;
    const { symbol } = checker.getTypeAtLocation(node);
    readRoles(checker.getDeclaredTypeOfSymbol(symbol), node);
  }

  function readFunction(node: ts.Node): void {
    if (!program.tagsOf(node).some(({ name }) => name === "service")) return;
    const found = functionDeclaredBy(program, node);
    if (!found) return;
    const { declaration, result } = found;
    // A class that handles messages is read where it is declared.
    if (classDeclarationOf(program, result.symbol)) return;
    readRoles(
      result,
      (declaration as ts.VariableDeclaration).initializer ?? declaration,
    );
  }

  function readRoles(type: ts.Type, node: ts.Node): void {
    const lineage = lineageOf(program, type);
    for (const { symbol, typeArguments: [event] } of lineage) {
      if (kitNameOf(program, symbol) === "EventHandler") {
        add("receives", membersOf(event), node);
      }
    }
    for (const { command } of handlerRolesOf(program, lineage)) {
      add("receives", membersOf(command), node);
    }
    add("sends", producedTypesOf(program, lineage).flatMap(membersOf), node);
  }

  function readCall(call: ts.CallExpression): void {
    const { expression: callee, arguments: [first, second] } = call;
    if (!first || !ts.isPropertyAccessExpression(callee)) return;
    const direction = DIRECTIONS.get(callee.name.text);
    if (!direction) return;
    const method = checker.getSymbolAtLocation(callee.name);
    const isOurs = isBusMember(program, method) ||
      kitOwnerOf(program, method) === "Services";
    // What comes from `addServices` has no type while services.ts is being made.
    const mayBeOurs = !method &&
      program.isUnresolved(checker.getTypeAtLocation(callee.expression));
    if (!isOurs && !mayBeOurs) return;
    if (/^handler?$/.test(callee.name.text) && !namesClass(program, first)) {
      handlesVariable = true;
    }
    const types = messageTypesAt(program, first)
      .filter((type) => isOurs || commandTypeOf(program, type));
    const worker = second && REGISTERS.test(callee.name.text)
      ? classDeclarationOf(program, messageTypesAt(program, second)[0].symbol)
      : undefined;
    const isNamed = worker && program.isLocal(worker) && !program.isKit(worker);
    add(direction, types, first, isNamed ? worker : call, callee.expression);
  }

  /** The `handlers` of another container's `ServiceProvider`. */
  function readPair(pair: ts.ArrayLiteralExpression): void {
    const list = pair.parent;
    const [first] = pair.elements;
    const name = (list.parent as ts.NamedDeclaration | undefined)?.name;
    if (!first || (name as ts.Identifier)?.text !== "handlers") return;
    const types = messageTypesAt(program, first);
    add(
      "receives",
      types.filter((type) => commandTypeOf(program, type)),
      first,
    );
  }

  for (const file of files) {
    walk(program, file, (node) => {
      if (isPassed(program, node)) passed.push(node);
      if (ts.isClassLike(node)) readClass(node);
      else if (ts.isFunctionDeclaration(node) || ts.isVariableStatement(node)) {
        readFunction(node);
      } else if (ts.isCallExpression(node)) readCall(node);
      else if (ts.isArrayLiteralExpression(node)) readPair(node);
      else if (
        ts.isObjectLiteralElement(node) &&
        (node.name as ts.Identifier | undefined)?.text === "send"
      ) sendLists.push(node);
    });
  }

  const commands = (direction: Contact["direction"]) =>
    new Set(
      contacts.filter((each) => each.isCommand && each.direction === direction)
        .map(({ message }) => message),
    );
  const unhandled = [...commands("sends").difference(commands("receives"))];
  const addUnhandled = (types: readonly ts.Type[], node: ts.Node) =>
    add(
      "receives",
      types.filter((type) =>
        unhandled.includes(classDeclarationOf(program, type.symbol)!)
      ),
      node,
    );
  if (unhandled.length === 0) return contacts;
  // A bridge stands in for a handler that is in no source.
  for (const list of sendLists) {
    addUnhandled(classesListedIn(program, list, unhandled), list);
  }
  // A loop or a helper that registers handlers may get any class that is passed around.
  for (const node of handlesVariable ? passed : []) {
    if (namesClass(program, node)) {
      addUnhandled(messageTypesAt(program, node), node);
    }
  }
  return contacts;
}

/** Whether an expression is the name of a class, and no variable that holds one. */
export function namesClass(program: UserProgram, node: ts.Node): boolean {
  const flags = program.symbolAt(node)?.flags ?? 0;
  return Boolean(flags & program.ts.SymbolFlags.Class);
}

/** Whether a name is an item, a property's value, or an argument that is not executed. */
function isPassed({ ts }: UserProgram, node: ts.Node): node is ts.Expression {
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) {
    return false;
  }
  const { parent } = node;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node;
  if (!ts.isCallExpression(parent)) return ts.isArrayLiteralExpression(parent);
  const method = (parent.expression as ts.PropertyAccessExpression).name?.text;
  return parent.expression !== node && !/^(?:canE|e)xecute/.test(method ?? "");
}
