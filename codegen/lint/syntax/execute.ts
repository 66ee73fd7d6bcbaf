// Without a checker, types compare only by their kind: a string is never a number.

import type { CommandStyle } from "../../services/styles.ts";
import type { ExecuteFacts, Written } from "../facts.ts";
import type { FileIndex } from "./file_index.ts";
import {
  closest,
  type FunctionNode,
  isClass,
  type Node,
  parentOf,
} from "./nodes.ts";
import { functionFactsOf, ownNodes, returnedBy } from "./functions.ts";
import { isPlainTopLevel, type KnownClass } from "./values.ts";

const KEYWORD = /^(?:string|number|boolean|bigint|void)$/;
const WRAPPERS: Readonly<Record<string, CommandStyle>> = {
  Promise: "async",
  AsyncIterable: "stream",
  AsyncIterableIterator: "stream",
  AsyncGenerator: "stream",
};

/** Reads a handler's function, as far as its head or an absent result tells. */
export function readExecute(
  index: FileIndex,
  node: FunctionNode,
  place: Node,
  command: KnownClass,
  isShared: boolean,
): ExecuteFacts {
  const values = node.generator
    ? ownNodes(node, index.all("YieldExpression"))
      .flatMap(({ argument, delegate }) => delegate ? [] : argument ?? [])
    : returnedBy(index, node);
  const { style, result } = declaredReturn(index, node, values);
  const expected = kindOf(index, command.result, command.node);
  // Any object may be the result of a synchronous command, a stream included.
  const isWrongStyle = style !== command.style &&
    !(command.style === "sync" && style === "stream" &&
      !KEYWORD.test(expected ?? ""));
  const isWrong = style !== undefined && command.style !== undefined &&
    (isWrongStyle ||
      (style === command.style &&
        differ(kindOf(index, result, node), expected)));

  const statements = node.body?.type === "BlockStatement" ? node.body.body : [];
  function bodyFits(asAsync: boolean): boolean {
    if (values.some((each) => differ(kindOfValue(each), expected))) {
      return false;
    }
    if (node.generator) return true;
    if (values.length === 0) {
      return statements.at(-1)?.type === "ThrowStatement" ||
        (expected === "void" && asAsync === (command.style === "async"));
    }
    if (expected === "void" && result !== "void") return false;
    if (asAsync) return style !== "stream";
    // What such a function returns from a call may be a promise.
    return node.async || !style
      ? command.style === "sync" &&
        values.every(({ type }) => !/^(?:Call|New|Chain)Expression$/.test(type))
      : style === command.style;
  }

  const owner = closest(node, isClass);
  const sharesNames = !node.typeParameters &&
    isPlainTopLevel(index, command.node) &&
    (owner ? isPlainTopLevel(index, owner) : !closest(node, isBlock));
  const write = (text: string | undefined): Written | undefined =>
    index.isTypeScript && text !== undefined &&
      (sharesNames || KEYWORD.test(text))
      ? { text, edits: [] }
      : undefined;
  const awaits = ownNodes(node, index.all("AwaitExpression")).length > 0 ||
    ownNodes(node, index.all("ForOfStatement")).some((loop) => loop.await) ||
    /\bawait\s+using\b/.test(index.textOf(node));
  return {
    place: index.spanOf(node.returnType?.typeAnnotation ?? place),
    style,
    isWrong,
    declaration: isShared
      ? undefined
      : { ...functionFactsOf(index, node), awaits },
    bodyFits,
    writeExpected: () => write(command.result),
    writeActual: () => write(result),
  };
}

function isBlock({ type }: Node): boolean {
  return type === "BlockStatement" || type === "TSModuleBlock";
}

/** The style of a function and the text of its result, where the file shows them. */
function declaredReturn(
  index: FileIndex,
  node: FunctionNode,
  values: readonly Node[],
): { style?: CommandStyle; result?: string } {
  const type = node.returnType?.typeAnnotation;
  if (node.generator && !node.async) return {};
  const byKeyword = node.generator ? "stream" : node.async && "async";
  if (!type) {
    // A function expression that only throws returns `never`, which fits all.
    const isVoid = values.length === 0 && !node.generator &&
      (parentOf(node)!.type === "MethodDefinition" ||
        !/\b(?:throw|while|for)\b/.test(index.textOf(node)));
    const kinds = new Set(values.map(kindOfValue));
    const [only] = kinds.size === 1 ? kinds : [];
    const result = isVoid ? "void" : only === "object" ? undefined : only;
    if (!byKeyword && !result) return {};
    return { style: byKeyword || "sync", result };
  }
  if (type.type === "TSTypeReference") {
    const name = index.textOf(type.typeName);
    const [inner] = type.typeArguments?.params ?? [];
    if (
      inner && Object.hasOwn(WRAPPERS, name) &&
      index.declarationsOf(name, node).length === 0
    ) return { style: WRAPPERS[name], result: index.textOf(inner) };
  }
  if (byKeyword) return { style: byKeyword };
  const result = index.textOf(type);
  return kindOf(index, result, node) ? { style: "sync", result } : { result };
}

/** A keyword, or "object" for an array or for a class or interface of the file that extends nothing. */
function kindOf(
  index: FileIndex,
  type: string | undefined,
  at: Node,
): string | undefined {
  if (type === undefined || KEYWORD.test(type)) return type;
  if (/^(?:readonly )?[\w$.]+(?:\[\])+$/.test(type)) return "object";
  const [declared, ...merged] = index.declarationsOf(type, at);
  const node = declared && merged.length === 0 ? parentOf(declared) : undefined;
  const isPlain = isClass(node)
    ? node.id === declared && !node.superClass
    : node?.type === "TSInterfaceDeclaration" && node.extends.length === 0;
  const mayBePromised = node &&
    /\bthen\b|asyncIterator/.test(index.textOf(node));
  return isPlain && !mayBePromised ? "object" : undefined;
}

function kindOfValue(node: Node): string | undefined {
  if (node.type === "TemplateLiteral") return "string";
  if (node.type === "ArrayExpression") return "object";
  if (node.type !== "Literal") return undefined;
  const kind = /^\d\w*n$/.test(node.raw) ? "bigint" : typeof node.value;
  return KEYWORD.test(kind) ? kind : undefined;
}

function differ(
  actual: string | undefined,
  expected: string | undefined,
): boolean {
  if (!actual || !expected || actual === expected) return false;
  // A string fits an interface such as `{ length: number }`.
  return expected !== "object" || actual === "void";
}
