// The checker forgets an alias such as `type Age = number`, and with it the
// constraints on it. So the reader follows the written type beside the checked one.

import type ts from "typescript";
import type { Diagnostics } from "../../base/diagnostics.ts";
import type { UserProgram } from "../../program/mod.ts";
import type { Constraint, Constraints } from "./constraints.ts";

const WRAPPERS = ["Readonly", "NonNullable", "Required", "Partial", "NoInfer"];
const CONTAINERS = [
  "Array",
  "ReadonlyArray",
  "Set",
  "ReadonlySet",
  "Map",
  "ReadonlyMap",
  "Record",
];

/** A written type, past its parentheses and aliases. */
export interface Written {
  readonly node?: ts.TypeNode;
  readonly constraints: readonly Constraint[];
  /** The aliases on the way that take no type arguments, the outermost first. */
  readonly aliases: readonly ts.Symbol[];
}

const UNWRITTEN: Written = { constraints: [], aliases: [] };

/** Follows type nodes to what they stand for. */
export class WrittenTypes {
  readonly #program: UserProgram;
  readonly #constraints: Constraints;
  readonly #diagnostics: Diagnostics;
  readonly #followed = new Map<ts.Node, Written>();
  readonly #constrained = new Map<ts.Node, boolean>();

  constructor(
    program: UserProgram,
    constraints: Constraints,
    diagnostics: Diagnostics,
  ) {
    this.#program = program;
    this.#constraints = constraints;
    this.#diagnostics = diagnostics;
  }

  follow(start: ts.TypeNode | ts.TypeAliasDeclaration | undefined): Written {
    if (!start) return UNWRITTEN;
    const known = this.#followed.get(start);
    if (known) return known;
    const { ts } = this.#program;
    const written = {
      node: undefined as Written["node"],
      constraints: [] as Constraint[],
      aliases: [] as ts.Symbol[],
    };
    this.#followed.set(start, written);
    const seen = new Set<ts.Node>();
    for (
      let node: ts.Node | undefined = start;
      node && !seen.has(node);
      node = this.#next(node)
    ) {
      seen.add(node);
      if (ts.isTypeNode(node)) written.node = node;
      else written.constraints.push(...this.#constraints.of(node));
      if (ts.isTypeAliasDeclaration(node) && !node.typeParameters) {
        written.aliases.push(this.#program.symbolAt(node)!);
      }
    }
    for (const node of seen) this.#warnOfLostConstraints(node);
    return written;
  }

  /** The written members of a union, the elements of a tuple or the arguments of a container. */
  partsOf(node: ts.TypeNode | undefined): readonly ts.TypeNode[] {
    const { ts } = this.#program;
    if (!node) return [];
    if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) {
      return node.types;
    }
    if (ts.isArrayTypeNode(node)) return [node.elementType];
    // The same two parts as a `Record` has.
    if (ts.isMappedTypeNode(node) && node.type) {
      return [node.typeParameter.constraint!, node.type];
    }
    if (ts.isTupleTypeNode(node)) {
      return node.elements.map((element) => {
        const type =
          ts.isNamedTupleMember(element) || ts.isRestTypeNode(element) ||
            ts.isOptionalTypeNode(element)
            ? element.type
            : element;
        const isRest = ts.isRestTypeNode(element) ||
          (ts.isNamedTupleMember(element) && element.dotDotDotToken);
        return isRest && ts.isArrayTypeNode(type) ? type.elementType : type;
      });
    }
    return ts.isTypeReferenceNode(node) && this.#isBuiltIn(node, CONTAINERS)
      ? node.typeArguments ?? []
      : [];
  }

  /** Whether a constraint lies somewhere among a node's parts. */
  hasConstrainedPart(node: ts.TypeNode | undefined): boolean {
    if (!node) return false;
    let found = this.#constrained.get(node);
    if (found !== undefined) return found;
    const direct = this.partsOf(node);
    if (direct.length === 0) return false;
    found = false;
    const parts = new Set(direct);
    for (const part of parts) {
      const { node, constraints } = this.follow(part);
      found ||= constraints.length > 0;
      for (const inner of this.partsOf(node)) parts.add(inner);
    }
    this.#constrained.set(node, found);
    return found;
  }

  #next(node: ts.Node): ts.Node | undefined {
    const { ts, checker } = this.#program;
    if (ts.isTypeOperatorNode(node)) {
      return node.operator === ts.SyntaxKind.ReadonlyKeyword
        ? node.type
        : undefined;
    }
    if (ts.isParenthesizedTypeNode(node) || !ts.isTypeNode(node)) {
      return (node as { type?: ts.TypeNode }).type;
    }
    if (ts.isIndexedAccessTypeNode(node)) {
      const key = checker.getTypeFromTypeNode(node.indexType);
      return key.isStringLiteral()
        ? checker.getTypeFromTypeNode(node.objectType).getProperty(key.value)
          ?.declarations?.[0]
        : undefined;
    }
    if (this.#isBuiltIn(node, WRAPPERS)) {
      return (node as ts.TypeReferenceNode).typeArguments?.[0];
    }
    const name = this.#nameIn(node);
    const symbol = name && this.#program.symbolAt(name);
    return this.#program.isBuiltIn(symbol)
      ? undefined
      : symbol?.declarations?.find(ts.isTypeAliasDeclaration);
  }

  #warnOfLostConstraints(node: ts.Node): void {
    const { ts, checker } = this.#program;
    if (
      !ts.isTypeReferenceNode(node) || !node.typeArguments ||
      !this.#program.isLocal(node) || this.#isBuiltIn(node, WRAPPERS)
    ) return;
    const lost = this.#isBuiltIn(node, ["Record"])
      ? node.typeArguments.slice(0, 1)
      : this.#isBuiltIn(node, CONTAINERS)
      ? []
      : node.typeArguments.filter((each) =>
        !checker.getTypeFromTypeNode(each).aliasSymbol
      );
    for (const argument of lost) {
      const written = this.follow(argument);
      if (
        written.constraints.length === 0 &&
        !this.hasConstrainedPart(written.node)
      ) continue;
      this.#diagnostics.warn(this.#program.placeOf(argument), {
        code: "shape-constraint-lost",
        message:
          `The constraints of ${argument.getText()} do not reach into ${node.typeName.getText()}`,
        hint:
          "Brand the alias, or write the member out. For constrained keys, use a Map or a template literal type.",
      });
    }
  }

  #isBuiltIn(node: ts.Node, names: readonly string[]): boolean {
    const name = this.#nameIn(node);
    // No import can rename a global, so its spelling saves most look-ups.
    return name !== undefined && names.includes(name.text) &&
      this.#program.isBuiltIn(this.#program.symbolAt(name));
  }

  #nameIn(node: ts.Node): ts.Identifier | undefined {
    const { ts } = this.#program;
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isImportTypeNode(node)
      ? node.qualifier
      : undefined;
    return name && ts.isQualifiedName(name) ? name.right : name;
  }
}
