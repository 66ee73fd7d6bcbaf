// What one step of the syntax does with a value.

import type ts from "typescript";

/** `plain` needs no mode, and `open` may need any. */
export type Use = "plain" | "is" | "coerce" | "encode" | "jsonSchema" | "open";

export const OPEN: readonly Use[] = ["open"];
export const PLAIN: readonly Use[] = ["plain"];

const TAKES_OPTIONS = /^(?:create|tryCreate|is|createMany|construct)$/;

type Api = typeof ts;

/** Whether a name stands for its variable's value when the code runs. */
export function isRead(ts: Api, node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  const { name, propertyName } = parent as ts.BindingElement;
  return name !== node && propertyName !== node &&
    !ts.isTypeQueryNode(parent) && !ts.isTypeReferenceNode(parent) &&
    (!ts.isQualifiedName(parent) ||
      ts.isImportEqualsDeclaration(parent.parent));
}

/** Whether an expression's value may be that of its part. */
export function passesOn(ts: Api, whole: ts.Node, part: ts.Node): boolean {
  return ts.isParenthesizedExpression(whole) || ts.isAsExpression(whole) ||
    ts.isSatisfiesExpression(whole) || ts.isNonNullExpression(whole) ||
    ts.isAwaitExpression(whole) ||
    (ts.isConditionalExpression(whole) && whole.condition !== part);
}

/** The list or object that a value is put in. */
export function holderOf(ts: Api, parent: ts.Node): ts.Node | undefined {
  if (ts.isArrayLiteralExpression(parent)) return parent;
  if (ts.isObjectLiteralElement(parent) || ts.isSpreadElement(parent)) {
    const { parent: holder } = parent;
    if (ts.isArrayLiteralExpression(holder)) return holder;
    // A method could reach the factory through `this`.
    const isData = ts.isObjectLiteralExpression(holder) &&
      !/\bthis\b/.test(holder.getText());
    return isData ? holder : undefined;
  }
}

/** What a member of a factory needs. `optionsAt` is the place of a call's options. */
export function usesOfMember(
  ts: Api,
  access: ts.PropertyAccessExpression,
  optionsAt: number,
): readonly Use[] {
  const { name: { text: member }, parent: call } = access;
  if (member === "encode" || member === "jsonSchema") return [member];
  if (member === "name" || member === "type") return PLAIN;
  if (!TAKES_OPTIONS.test(member)) return OPEN;
  const use = member === "is" ? "is" : "plain";
  const isPlain = ts.isCallExpression(call) && call.expression === access &&
    !call.arguments.some(ts.isSpreadElement) &&
    !mayCoerce(ts, call.arguments[optionsAt]);
  return isPlain ? [use] : [use, "coerce"];
}

function mayCoerce(ts: Api, options: ts.Expression | undefined): boolean {
  return options !== undefined &&
    !(ts.isObjectLiteralExpression(options) &&
      options.properties.every(({ name }) =>
        name && ts.isIdentifier(name) && name.text === "strict"
      ));
}
