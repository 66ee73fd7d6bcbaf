// A plugin gets a tree and nothing else, so names are resolved here.

import { KIT_SPECIFIER, type Module, type Span } from "../facts.ts";
import { isClass, keyOf, type Node, type NodeOf, parentOf } from "./nodes.ts";
import { scopeDeclaredIn } from "./scopes.ts";
import { hiddenWords, typeParametersOf, withoutComments } from "./tree_gaps.ts";

const STATEMENT_LISTS = [
  "Program",
  "BlockStatement",
  "SwitchCase",
  "TSModuleBlock",
] as const;
const COLLECTED = [
  ...STATEMENT_LISTS,
  "ArrayExpression",
  "ArrayPattern",
  "AwaitExpression",
  "CallExpression",
  "ClassDeclaration",
  "ClassExpression",
  "ForOfStatement",
  "Identifier",
  "MemberExpression",
  "ReturnStatement",
  "YieldExpression",
] as const;

/** The nodes of one file by kind, and what its names stand for. */
export class FileIndex {
  readonly module: Module;
  /** The text, with its comments blanked out. */
  readonly code: string;
  #hiddenNames: Set<string> | undefined;
  readonly #nodes = new Map<Node["type"], Node[]>();
  #names: Map<string, NodeOf<"Identifier">[]> | undefined;
  readonly #scopes = new Map<string, Map<Node | undefined, Node[]>>();

  constructor({ filename, sourceCode }: Deno.lint.RuleContext) {
    const imports = sourceCode.ast.body
      .filter((node) => node.type === "ImportDeclaration");
    this.code = withoutComments(sourceCode);
    this.module = {
      path: filename,
      text: sourceCode.text,
      importsEnd: imports.at(-1)?.range[1] ?? 0,
      declares: (name) => this.#identifiers(name).length > 0,
      kitImports: imports
        .filter(({ source }) => KIT_SPECIFIER.test(source.value))
        .map(({ range, source, importKind, specifiers }) => ({
          start: range[0],
          specifier: source.value,
          isTypeOnly: importKind === "type",
          namespace: specifiers
            .find(({ type }) => type === "ImportNamespaceSpecifier")?.local
            .name,
          names: specifiers.filter((each) => each.type === "ImportSpecifier")
            .map(({ range: [start, end], imported, local }) => ({
              start,
              end,
              imported: importedName(imported),
              local: local.name,
            })),
        })),
    };
  }

  /** Whether the file can hold types. */
  get isTypeScript(): boolean {
    return !/\.(?:[cm]?js|jsx)$/i.test(this.module.path);
  }

  /** Whether the tree holds every statement. Without one, nothing is proved. */
  get isComplete(): boolean {
    return STATEMENT_LISTS.flatMap((type): Node[] => this.all(type))
      .every((list) => hiddenWords(this.code, list).length === 0);
  }

  /** The visitor that fills the index. */
  collector(): Deno.lint.LintVisitor {
    return Object.fromEntries(COLLECTED.map((type) => {
      const nodes: Node[] = [];
      this.#nodes.set(type, nodes);
      return [type, (node: Node) => void nodes.push(node)];
    }));
  }

  all<Type extends typeof COLLECTED[number]>(type: Type): NodeOf<Type>[] {
    return this.#nodes.get(type) as NodeOf<Type>[];
  }

  spanOf({ range: [start, end] }: { range: Deno.lint.Range }): Span {
    return { module: this.module, start, end };
  }

  textOf({ range }: { range: Deno.lint.Range }): string {
    return this.module.text.slice(...range);
  }

  /** The identifiers that declare a name, in the scope that holds at a node. */
  declarationsOf(name: string, at: Node): Node[] {
    let scopes = this.#scopes.get(name);
    if (!scopes) {
      scopes = Map.groupBy(this.#identifiers(name), scopeDeclaredIn);
      this.#scopes.set(name, scopes);
    }
    for (let node: Node | undefined = at; node; node = parentOf(node)) {
      const found = scopes.get(node);
      if (found) return found;
      // The blocks of one namespace share their exports.
      const mayBeShared = node.type === "TSModuleBlock" &&
        [...scopes.keys()].some((scope) => scope?.type === "TSModuleBlock");
      if (mayBeShared) return [node];
      if (isClass(node) && typeParametersOf(this.code, node).includes(name)) {
        return [node.body];
      }
    }
    return [];
  }

  /** The identifier that declares this one, where exactly one does. */
  resolve(node: Node): Node | undefined {
    if (node.type !== "Identifier") return undefined;
    this.#hiddenNames ??= new Set(
      [...this.all("ArrayPattern"), ...this.all("ArrayExpression")]
        .flatMap((list) => hiddenWords(this.code, list)),
    );
    if (this.#hiddenNames.has(node.name)) return undefined;
    const found = this.declarationsOf(node.name, node);
    return found.length === 1 ? found[0] : undefined;
  }

  /** Where a declared name is used. */
  referencesTo(declared: NodeOf<"Identifier">): Node[] {
    return this.#identifiers(declared.name).filter((node) => {
      const parent = parentOf(node)!;
      const isKey = keyOf(parent) !== undefined &&
        ((parent as { key?: Node }).key ??
            (parent as { property?: Node }).property) === node &&
        !(parent as { shorthand?: boolean }).shorthand;
      return node !== declared && !isKey && this.resolve(node) === declared;
    });
  }

  /** The export of the package that a name, or `namespace.Name`, stands for. */
  kitNameOf(node: Node): string | undefined {
    const [owner, member] = node.type === "TSQualifiedName"
      ? [node.left, node.right.name]
      : node.type === "MemberExpression"
      ? [node.object, keyOf(node)]
      : [node];
    const declared = this.resolve(owner);
    const specifier = declared && parentOf(declared);
    const from = specifier && parentOf(specifier);
    if (
      from?.type !== "ImportDeclaration" ||
      !KIT_SPECIFIER.test(from.source.value)
    ) return undefined;
    if (specifier?.type === "ImportNamespaceSpecifier") return member;
    return specifier?.type === "ImportSpecifier" && owner === node
      ? importedName(specifier.imported)
      : undefined;
  }

  #identifiers(name: string): NodeOf<"Identifier">[] {
    this.#names ??= Map.groupBy(this.all("Identifier"), (node) => node.name);
    return this.#names.get(name) ?? [];
  }
}

function importedName(node: NodeOf<"ImportSpecifier">["imported"]): string {
  return node.type === "Identifier" ? node.name : node.value;
}
