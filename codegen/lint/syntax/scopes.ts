import {
  closest,
  isFunction,
  type Node,
  type NodeOf,
  parentOf,
} from "./nodes.ts";

const BLOCKS =
  /^(?:Program|BlockStatement|TSModuleBlock|SwitchStatement|For(?:In|Of)?Statement)$/;
const DECLARATIONS =
  /^(?:ClassDeclaration|FunctionDeclaration|TS(?:DeclareFunction|(?:Enum|Module|Interface|TypeAlias|ImportEquals)Declaration))$/;

/** The scope in which an identifier declares a name; none for a mere use. */
export function scopeDeclaredIn(node: Node): Node | undefined {
  const parent = parentOf(node)!;
  const is = (key: string) => Reflect.get(parent, key) === node;
  const block = () => closest(parent, ({ type }) => BLOCKS.test(type));
  switch (parent.type) {
    case "ImportSpecifier":
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier":
      return is("local") ? block() : undefined;
    case "VariableDeclarator":
      if (!is("id")) return undefined;
      return (parent.parent as NodeOf<"VariableDeclaration">).kind === "var"
        ? closest(parent, (outer) =>
          isFunction(outer) ||
          /^(?:Program|TSModuleBlock|StaticBlock)$/.test(outer.type))
        : block();
    case "CatchClause":
      return is("param") ? parent : undefined;
    case "TSTypeParameter":
      return is("name") ? parentOf(parentOf(parent)!) : undefined;
    case "Property":
      return is("value") && parentOf(parent)?.type === "ObjectPattern"
        ? scopeDeclaredIn(parentOf(parent)!)
        : undefined;
    case "AssignmentPattern":
      return is("left") ? scopeDeclaredIn(parent) : undefined;
    case "RestElement":
    case "ArrayPattern":
    case "ObjectPattern":
    case "TSParameterProperty":
      return scopeDeclaredIn(parent);
  }
  if (is("id")) return DECLARATIONS.test(parent.type) ? block() : parent;
  return isFunction(parent) && (parent.params as Node[]).includes(node)
    ? parent
    : undefined;
}
