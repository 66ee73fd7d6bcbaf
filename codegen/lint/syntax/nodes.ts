export type Node =
  | Deno.lint.Node
  | Deno.lint.AccessorProperty
  | Deno.lint.TSParameterProperty;
export type NodeOf<Type extends Node["type"]> = Extract<Node, { type: Type }>;
export type ClassNode = NodeOf<"ClassDeclaration" | "ClassExpression">;
export type FunctionNode = NodeOf<
  "FunctionDeclaration" | "FunctionExpression" | "ArrowFunctionExpression"
>;

export function parentOf(node: Node): Node | undefined {
  return (node as { parent?: Node }).parent ?? undefined;
}

export function isFunction(node: Node): node is FunctionNode {
  return /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression)$/
    .test(node.type);
}

export function isClass(node: Node | undefined): node is ClassNode {
  return node?.type === "ClassDeclaration" || node?.type === "ClassExpression";
}

/** The nearest node around this one that passes the test. */
export function closest<Found extends Node>(
  node: Node,
  test: (node: Node) => node is Found,
): Found | undefined;
export function closest(
  node: Node,
  test: (node: Node) => boolean,
): Node | undefined;
export function closest(node: Node, test: (node: Node) => boolean) {
  let outer = parentOf(node);
  while (outer && !test(outer)) outer = parentOf(outer);
  return outer;
}

/** The name of a member or an access to one, such as `run` or `#bus`. */
export function keyOf(node: Node): string | undefined {
  const { key, property, computed } = node as Partial<
    NodeOf<"PropertyDefinition"> & { property: Node }
  >;
  const name = computed ? undefined : key ?? property;
  if (name?.type === "PrivateIdentifier") return `#${name.name}`;
  return name?.type === "Identifier" ? name.name : undefined;
}
