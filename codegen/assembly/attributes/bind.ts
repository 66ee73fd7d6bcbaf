// Sends an attribute's arguments to one constructor's parameters.

import type ts from "typescript";
import { memberAccess } from "../../base/escape.ts";
import { didYouMean } from "../../base/wording.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import {
  memberCode,
  memberType,
  objectCode,
  readArgument,
} from "./argument.ts";
import { alternativesOf } from "./infer.ts";
import type { Attribute, Code, Scope, Span } from "./model.ts";

interface Parameter {
  readonly name: string;
  readonly type: ts.Type;
  readonly isRest: boolean;
  /** The members of an options object. */
  readonly options: readonly string[];
}

/**
 * A named argument goes to the parameter of that name, else into an options
 * object that has such a member, else to the instance's property.
 */
export async function bindArguments(
  scope: Scope,
  node: ConfigNode,
  type: ts.Symbol,
  signature: ts.Signature,
): Promise<Attribute> {
  const parameters = signature.parameters.map((each) => describe(scope, each));
  const rest = parameters.at(-1)?.isRest ? parameters.pop() : undefined;
  const args: (Code | undefined)[] = [];
  for (const [index, item] of node.get("args").items().entries()) {
    const expected = parameters[index]?.type ??
      memberType(scope, rest?.type, index - parameters.length);
    args.push([await readArgument(scope, item, expected)]);
  }

  const named = node.get("named").entries();
  const positional = args.length;
  const isFree = ({ name }: Parameter, index: number) =>
    index >= positional && !node.get("named").get(name).exists;
  const options = new Map<number, Code[]>();
  const assignments: Span[] = [];
  const instance = signature.getReturnType();
  for (const [name, item] of named) {
    const index = parameters.findIndex((each) => each.name === name);
    const holder = parameters.findIndex((each, index) =>
      isFree(each, index) && each.options.includes(name)
    );
    if (index >= positional) {
      args[index] = [await readArgument(scope, item, parameters[index].type)];
    } else if (index >= 0) {
      item.error({
        code: "attribute-argument",
        message: `Cannot pass "${name}" by name: args holds it already`,
        hint: "Remove one of the two.",
      });
    } else if (holder >= 0) {
      const expected = memberType(scope, parameters[holder].type, name);
      const member = memberCode(
        name,
        await readArgument(scope, item, expected),
      );
      options.set(holder, [...options.get(holder) ?? [], member]);
    } else {
      const expected = memberType(scope, instance, name);
      const value = await readArgument(scope, item, expected);
      const known = [
        ...parameters.flatMap(({ name, options }) => [name, ...options]),
        ...instance.getProperties().map(({ name }) => name),
      ];
      assignments.push({
        node: item,
        code: [`${memberAccess(name)} = `, value],
        hint: value.hint ??
          `${
            expected ? "" : didYouMean(name, known)
          }Name a parameter, an option or a writable property, and give it a value that fits.`,
      });
    }
  }
  for (const [index, members] of options) args[index] = objectCode(members);
  return {
    node,
    type,
    args: Array.from(args, (code) => code ?? ["undefined"]),
    assignments,
  };
}

function describe(scope: Scope, parameter: ts.Symbol): Parameter {
  const { ts, checker } = scope.program;
  const type = checker.getTypeOfSymbol(parameter);
  const declaration = parameter.valueDeclaration;
  const isPlainObject = (option: ts.Type) =>
    option.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
    !checker.isArrayLikeType(option) &&
    !(option.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable));
  return {
    name: parameter.name,
    type,
    isRest: !!declaration && ts.isParameter(declaration) &&
      ts.isRestParameter(declaration),
    options: alternativesOf(scope, type).filter(isPlainObject)
      .flatMap((option) => option.getProperties().map(({ name }) => name)),
  };
}
