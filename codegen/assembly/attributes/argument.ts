import type ts from "typescript";
import { propertyKey } from "../../base/escape.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import { convert, SCALAR_TYPES, scalarText } from "../convert.ts";
import { readLiteral, valueCode } from "../value_code.ts";
import { findClass } from "./classes.ts";
import { alternativesOf, inferScalar } from "./infer.ts";
import { linkLiteral } from "./literal.ts";
import { type Code, commaSeparated, type Scope, type Span } from "./model.ts";
import { isDeclared } from "./references.ts";

/** Stands for an argument whose error is reported: it fits anywhere, so no second one follows. */
const REPORTED: Code = ["null as never"];

/** The code for an argument that goes where `type` is expected. */
export async function readArgument(
  scope: Scope,
  node: ConfigNode,
  type: ts.Type | undefined,
): Promise<Span> {
  return await scope.context.diagnostics.attemptAsync(() =>
    isDeclared(node)
      ? readDeclared(scope, node, type)
      : readInferred(scope, node, type)
  ) ?? { node, code: REPORTED };
}

/** One `name: value` of an object. */
export function memberCode(name: string, value: Span): Code {
  return [{ ...value, code: [`${propertyKey(name)}: `, value] }];
}

export function objectCode(members: readonly Code[]): Code {
  return members.length === 0
    ? ["{}"]
    : ["{ ", ...commaSeparated(members), " }"];
}

/** The type of an object's property, or of an array's item. */
export function memberType(
  scope: Scope,
  type: ts.Type | undefined,
  key: string | number,
): ts.Type | undefined {
  const { checker } = scope.program;
  for (const option of alternativesOf(scope, type)) {
    // A string has a length and items too, but takes no object or array.
    if (option.flags & scope.program.ts.TypeFlags.StringLike) continue;
    const property = option.getProperty(String(key));
    const found = property
      ? checker.getTypeOfSymbol(property)
      : typeof key === "number"
      ? option.getNumberIndexType()
      : option.getStringIndexType();
    if (found) return found;
  }
}

async function readInferred(
  scope: Scope,
  node: ConfigNode,
  type: ts.Type | undefined,
): Promise<Span> {
  const text = scalarText(node);
  if (text !== undefined) return inferScalar(scope, node, text, type);
  if (node.type === "null") return { node, code: ["null"] };
  const parts: Code[] = [];
  const isArray = node.type === "array";
  for (
    const [key, member] of isArray ? node.items().entries() : node.entries()
  ) {
    const value = await readArgument(
      scope,
      member,
      memberType(scope, type, key),
    );
    parts.push(typeof key === "number" ? [value] : memberCode(key, value));
  }
  return {
    node,
    code: isArray ? ["[", ...commaSeparated(parts), "]"] : objectCode(parts),
  };
}

async function readDeclared(
  scope: Scope,
  node: ConfigNode,
  type: ts.Type | undefined,
): Promise<Span> {
  if (node.get("literal").exists) {
    const literal = await readLiteral(node.allow(["literal"]).get("literal"));
    return {
      node,
      code: literal ? linkLiteral(scope, literal.code) : REPORTED,
    };
  }
  const value = node.allow(["value", "type"]).get("value");
  const declared = node.get("type").oneOf([...SCALAR_TYPES, "class"]);
  if (declared === undefined) return await readInferred(scope, value, type);

  const codeOf = (item: ConfigNode): Code => {
    if (item.type === "array") {
      return ["[", ...commaSeparated(item.items().map(codeOf)), "]"];
    }
    const data = declared === "class" ? item.string() : convert(item, declared);
    if (data === undefined) return REPORTED;
    return declared === "class"
      ? [findClass(scope, item, data as string).symbol]
      : [valueCode(data)];
  };
  return { node, code: codeOf(value) };
}
