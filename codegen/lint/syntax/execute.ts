import type { CommandStyle } from "../../messages/styles.ts";
import type { ExecuteFacts, Written } from "../facts.ts";
import type { FileIndex } from "./file_index.ts";
import {
  functionFactsOf,
  mayReturnNothing,
  ownNodes,
  returnedBy,
} from "./functions.ts";
import {
  closest,
  type FunctionNode,
  isClass,
  type Node,
  parentOf,
} from "./nodes.ts";
import { differ, kindOf, kindOfLiteral, typeOfValue } from "./types.ts";
import {
  busMethodOf,
  isPlainTopLevel,
  KEYWORD,
  type KnownClass,
} from "./values.ts";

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
  isShared: () => boolean,
): ExecuteFacts {
  const yields = ownNodes(node, index.all("YieldExpression"));
  const values = node.generator
    ? yields.flatMap(({ argument, delegate }) => delegate ? [] : argument ?? [])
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

  const isOpenEnded = !node.generator && mayReturnNothing(index, node);
  /** Only where the file proves it: a fix must leave code that type-checks. */
  function bodyFits(asAsync: boolean): boolean {
    const wrapsAlike = node.generator ||
      asAsync === (command.style === "async");
    if (!wrapsAlike || (isOpenEnded && expected !== "void")) return false;
    if (command.style === "stream" && !node.generator) {
      return values.length === 0 && !isOpenEnded;
    }
    const isProved =
      values.every((each) => typeOfValue(index, each) === command.result) &&
      (!node.generator || yields.length === values.length);
    // The compiler has held the body to this very result already.
    const isDeclared = node.returnType !== undefined &&
      result === command.result &&
      style === (node.generator ? "stream" : "sync");
    return command.result !== undefined && (isProved || isDeclared);
  }

  const owner = closest(node, isClass);
  const sharesNames = !node.typeParameters &&
    isPlainTopLevel(index, command.node) && !closest(node, isBlock) &&
    (!owner || isPlainTopLevel(index, owner));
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
    declaration: () =>
      isShared() ? undefined : { ...functionFactsOf(index, node), awaits },
    bodyFits,
    writeExpected: () => write(command.result),
    writeActual: () =>
      isOpenEnded && result !== "void" && !node.returnType
        ? undefined
        : write(result),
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
    const isVoid = values.length === 0 && !node.generator &&
      !mayNeverReturn(index, node);
    const kinds = new Set(values.map(kindOfLiteral));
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

/** Whether a function may be inferred to return `never`, which fits every command. */
function mayNeverReturn(index: FileIndex, node: FunctionNode): boolean {
  if (parentOf(node)!.type === "MethodDefinition") return false;
  return /\b(?:throw|while|for)\b/.test(index.textOf(node)) ||
    // As with `Deno.exit(1);`.
    ownNodes(node, index.all("CallExpression")).some((call) =>
      call.parent.type === "ExpressionStatement" &&
      !/^console\.\w+$/.test(index.textOf(call.callee)) &&
      !busMethodOf(index, call, /./)
    );
}
