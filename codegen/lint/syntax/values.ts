// What one file proves about a value: that it is a bus, or a command of some style.

import { type CommandStyle, styleNamed } from "../../messages/styles.ts";
import type { FileIndex } from "./file_index.ts";
import {
  type ClassNode,
  closest,
  isClass,
  keyOf,
  type Node,
  type NodeOf,
  parentOf,
} from "./nodes.ts";
import { endOfHead, typeParametersOf } from "./tree_gaps.ts";

/** A class whose ancestors are all known. */
export interface KnownClass {
  readonly name: string;
  readonly node: ClassNode;
  /** Absent where it extends no command base. */
  readonly style?: CommandStyle;
  /** The text of its result, where that means the same all over the file. */
  readonly result?: string;
}

export const KEYWORD = /^(?:string|number|boolean|bigint|void)$/;
// No real code nests aliases so deep, and a loop of them must end.
const MAX_STEPS = 50;

/** The expression inside `?.` and `!`. */
export function unwrap(node: Node): Node {
  return node.type === "ChainExpression" || node.type === "TSNonNullExpression"
    ? unwrap(node.expression)
    : node;
}

/** The method that a call invokes, where the file proves its receiver to be a bus. */
export function busMethodOf(
  index: FileIndex,
  call: NodeOf<"CallExpression">,
  wanted: RegExp,
): NodeOf<"MemberExpression"> | undefined {
  const callee = unwrap(call.callee);
  if (callee.type !== "MemberExpression") return undefined;
  if (!wanted.test(keyOf(callee) ?? "")) return undefined;
  const type = classNameOf(index, callee.object);
  const name = type && index.kitNameOf(type);
  return name === "MessageBus" || name === "Bus" ? callee : undefined;
}

/** The class of the command that an expression is, or names. */
export function classOfCommand(
  index: FileIndex,
  node: Node,
): KnownClass | undefined {
  const type = classNameOf(index, node);
  return knownClass(index, type ?? node);
}

/** The class that a name stands for, if the file shows all that it extends. */
export function knownClass(
  index: FileIndex,
  name: Node,
): KnownClass | undefined {
  const node = classNamed(index, name);
  if (!node) return undefined;
  const known = { name: index.textOf(name), node };
  let current: ClassNode | undefined = node;
  for (let step = 0; current && step < MAX_STEPS; step++) {
    const { superClass, body, decorators }: ClassNode & {
      decorators?: Node[];
    } = current;
    // A decorator may replace the class, and a class may state its own style.
    const isOpaque = decorators?.length ||
      body.body.some((member) => keyOf(member) === "commandStyle");
    if (isOpaque) return undefined;
    if (!superClass) return known;
    const style = styleNamed("base", index.kitNameOf(superClass));
    if (style) return { ...known, style, result: resultOf(index, current) };
    current = classNamed(index, superClass);
  }
  return undefined;
}

/** Whether the names in a class's head mean what they mean at the top of the file. */
export function isPlainTopLevel(index: FileIndex, node: ClassNode): boolean {
  return typeParametersOf(index.code, node).length === 0 &&
    closest(node, ({ type }) => !type.startsWith("Export"))?.type === "Program";
}

function resultOf(index: FileIndex, node: ClassNode): string | undefined {
  const written = index.code.slice(
    node.superClass!.range[1],
    endOfHead(index.code, node),
  )
    .replace(/implements\s*$/, "").trim();
  if (written === "") return index.isTypeScript ? "void" : undefined;
  const result = /^<([^]*)>$/.exec(written)?.[1].trim();
  return KEYWORD.test(result ?? "") || isPlainTopLevel(index, node)
    ? result
    : undefined;
}

function classNamed(index: FileIndex, name: Node): ClassNode | undefined {
  const declared = index.resolve(name);
  const node = declared && parentOf(declared);
  return isClass(node) && node.id === declared ? node : undefined;
}

/** What declares a variable, or a member of `this` or of an instance of the file's classes. */
export function declarationOf(index: FileIndex, node: Node): Node | undefined {
  const classOf = (name: Node | undefined) => name && classNamed(index, name);
  if (node.type === "MemberExpression") {
    const owner = classOf(classNameOf(index, node.object));
    return owner ? memberOf(owner.body, keyOf(node), false) : ownFieldOf(node);
  }
  const declared = index.resolve(node);
  const property = declared && parentOf(declared);
  if (property?.type !== "Property") return declared;
  // As in `{ text }: Echo`.
  const { typeAnnotation } = property.parent as NodeOf<"ObjectPattern">;
  const owner = classOf(
    typeAnnotation && namedType(typeAnnotation.typeAnnotation),
  );
  return owner && memberOf(owner.body, keyOf(property), false);
}

/** The name of the class or interface that an expression is an instance of. */
function classNameOf(
  index: FileIndex,
  expression: Node,
  step = 0,
): Node | undefined {
  const node = unwrap(expression);
  if (step > MAX_STEPS) return undefined;
  if (node.type === "NewExpression") return node.callee;
  if (node.type === "TSAsExpression") return namedType(node.typeAnnotation);
  const declared = node.type === "MemberExpression"
    ? ownFieldOf(node)
    : index.resolve(node);
  if (!declared) return undefined;

  const { typeAnnotation } = declared as NodeOf<"Identifier">;
  if (typeAnnotation) return namedType(typeAnnotation.typeAnnotation);
  const parent = parentOf(declared);
  const isConstant = parent?.type === "VariableDeclarator" &&
    !/^(?:let|var)$/.test(
      (parent.parent as NodeOf<"VariableDeclaration">).kind,
    );
  const value = declared.type === "PropertyDefinition"
    ? declared.value
    : isConstant && parent.init;
  return value ? classNameOf(index, value, step + 1) : undefined;
}

/** The name in a type such as `Bus` or `Bus | undefined`. */
function namedType(type: Node): Node | undefined {
  const present = (type.type === "TSUnionType" ? type.types : [type])
    .filter((each) => !/^TS(?:Undefined|Null)Keyword$/.test(each.type));
  return present.length === 1 && present[0].type === "TSTypeReference"
    ? present[0].typeName
    : undefined;
}

/** The field or parameter property that `this.name` reads. */
function ownFieldOf(access: NodeOf<"MemberExpression">): Node | undefined {
  if (access.object.type !== "ThisExpression") return undefined;
  const owner = closest(
    access,
    ({ type }) =>
      /^(?:Function(?:Declaration|Expression)|PropertyDefinition|AccessorProperty|StaticBlock)$/
        .test(type),
  );
  const member = owner?.type === "FunctionExpression" ? parentOf(owner) : owner;
  const declaresThis = owner?.type === "FunctionExpression" &&
    (owner.params[0] as NodeOf<"Identifier"> | undefined)?.name === "this";
  const isMember = member?.type === "MethodDefinition" ||
    (member === owner && member?.type === "PropertyDefinition");
  if (!isMember || declaresThis) return undefined;
  const body = parentOf(member) as NodeOf<"ClassBody">;
  return memberOf(body, keyOf(access), member.static);
}

/** A member or a parameter property of a class. */
function memberOf(
  { body }: NodeOf<"ClassBody">,
  name: string | undefined,
  isStatic: boolean,
): Node | undefined {
  for (const each of name ? body : []) {
    if (keyOf(each) === name) {
      if ((each as { static?: boolean }).static === isStatic) return each;
    } else if (each.type === "MethodDefinition" && !isStatic) {
      const found = each.value.params
        .filter((parameter) => parameter.type === "TSParameterProperty")
        .map(({ parameter }) =>
          parameter.type === "AssignmentPattern" ? parameter.left : parameter
        )
        .find((each) => each.type === "Identifier" && each.name === name);
      if (found) return found;
    }
  }
  return undefined;
}
