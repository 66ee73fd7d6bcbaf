import type ts from "typescript";
import type { Diagnostics } from "../../base/diagnostics.ts";
import { MAX_NESTING } from "../../base/limits.ts";
import type { ImportTable, UserProgram } from "../../program/mod.ts";
import { flawed, type Model } from "../model.ts";
import type { Settings } from "../settings.ts";
import { withChecks } from "./checks.ts";
import { readClass, readOwnCreate } from "./classes.ts";
import { type Constraint, Constraints } from "./constraints.ts";
import { constrain } from "./constrain.ts";
import { Converters } from "./converters.ts";
import { readContainer } from "./containers.ts";
import { endlessFlaw } from "./flaws.ts";
import { readLeaf, withoutBrand } from "./leaves.ts";
import { readObject } from "./objects.ts";
import { presentTypeOf, readUnion } from "./unions.ts";
import { WrittenTypes } from "./written_types.ts";

// Generics that expand in several directions would fill the memory long before
// they reach the nesting limit, so those past a few levels are counted too.
const SHALLOW_GENERICS = 6;
const MAX_DEEP_GENERICS = 10_000;

/** What the source says about a type, beyond what the checker keeps. */
export interface Notes {
  readonly node?: ts.TypeNode;
  /** Further written types, as each side of an intersection gives a member one. */
  readonly others?: readonly ts.TypeNode[];
  /** For a root, its declaration in place of `node`. */
  readonly alias?: ts.TypeAliasDeclaration;
  readonly constraints?: readonly Constraint[];
  /** Leaves `undefined` out, for a member that is optional anyway. */
  readonly isOptional?: boolean;
}

/**
 * Turns the checker's types into models, one for each type and set of
 * constraints. Parts are filled in later, so that types may recur and chain.
 */
export class TypeReader {
  readonly constraints: Constraints;
  readonly converters: Converters;
  readonly written: WrittenTypes;
  /** The named, non-generic types that were met. */
  readonly reached = new Set<ts.Symbol>();
  readonly #models = new Map<ts.Type, Map<string, Model>>();
  readonly #ids = new Map<object, number>();
  readonly #pending: (() => void)[] = [];
  readonly #many = new Map<ts.Type, Model | undefined>();
  /** How many instantiations of generics lead in a row to what is being read. */
  #generics = 0;
  #deepGenerics = 0;

  constructor(
    readonly program: UserProgram,
    readonly imports: ImportTable,
    readonly diagnostics: Diagnostics,
    readonly settings: Settings,
  ) {
    this.constraints = new Constraints(program, imports, diagnostics, settings);
    this.converters = new Converters(program, imports, diagnostics);
    this.written = new WrittenTypes(program, this.constraints, diagnostics);
  }

  /** The model of a type. Its parts are there after `finish`. */
  read(type: ts.Type, notes: Notes = {}): Model {
    const { ts } = this.program;
    if (notes.isOptional) {
      const present = presentTypeOf(this.program, type, notes.node);
      if (present) {
        return this.read(present, { ...notes, isOptional: false });
      }
    }
    const written = this.written.follow(notes.alias ?? notes.node);
    const kept = this.written.follow(
      this.program.isBuiltIn(type.aliasSymbol)
        ? undefined
        : type.aliasSymbol?.declarations?.find(ts.isTypeAliasDeclaration),
    );
    const node = written.node &&
        (this.written.partsOf(written.node).length > 0 || !kept.node)
      ? written.node
      : kept.node;
    const all = written.constraints.concat(kept.constraints);
    for (const other of notes.others ?? []) {
      all.push(...this.written.follow(other).constraints);
    }
    const others = notes.others?.filter((other) =>
      this.written.hasConstrainedPart(this.written.follow(other).node)
    );
    const constraints = all.length === 0
      ? notes.constraints ?? all
      : [...new Set([...notes.constraints ?? [], ...all])];
    for (const alias of written.aliases) this.reached.add(alias);
    for (const alias of kept.aliases) this.reached.add(alias);

    const { isOptional } = notes;
    const alias = type.isUnion() && !type.aliasSymbol
      ? written.aliases.at(-1)
      : undefined;
    const settled = { node, others, constraints, isOptional };
    const key = this.#keyOf(type, settled, alias);
    let models = this.#models.get(type);
    if (!models) this.#models.set(type, models = new Map());
    if (!models.has(key)) models.set(key, this.#create(type, settled, alias));
    const model = models.get(key)!;
    if (written.aliases.length > 0) {
      this.constraints.verify(written.constraints, model);
    }
    return model;
  }

  /** Puts off the reading of a model's parts. */
  later(fill: () => void): void {
    const generics = this.#generics;
    this.#pending.push(() => {
      this.#generics = generics;
      fill();
    });
  }

  finish(): void {
    for (const fill of this.#pending) fill();
    this.#pending.length = this.#generics = 0;
  }

  /** The model of a class's own `createMany`, if the type is a class with one. */
  manyOf(type: ts.Type): Model | undefined {
    if (!this.#many.has(type)) {
      this.#many.set(
        type,
        this.converters.has(type)
          ? undefined
          : readOwnCreate(this, type, "createMany"),
      );
    }
    return this.#many.get(type);
  }

  isGeneric(symbol: ts.Symbol): boolean {
    return symbol.declarations?.some((declaration) =>
      (declaration as ts.InterfaceDeclaration).typeParameters
    ) ?? false;
  }

  isClass({ symbol }: ts.Type): boolean {
    return Boolean(symbol?.flags & this.program.ts.SymbolFlags.Class) &&
      !this.program.isBuiltIn(symbol);
  }

  /** A type's name with its arguments, such as `Page<User>`, if it has one. */
  nameOf(type: ts.Type, levels = 2): string | undefined {
    const { checker, ts } = this.program;
    const symbol = this.#namingSymbol(type);
    if (!symbol) return undefined;
    const count = (type as ts.TypeReference).target?.localTypeParameters
      ?.length;
    const given = symbol === type.aliasSymbol
      ? type.aliasTypeArguments
      : count &&
        checker.getTypeArguments(type as ts.TypeReference).slice(0, count);
    const name = this.program.nameOf(symbol);
    if (!given || levels === 0) return name;
    const names = given.map((each) =>
      this.nameOf(each, levels - 1) ??
        (each.flags & ts.TypeFlags.StructuredType &&
            !(each.flags & ts.TypeFlags.Boolean)
          ? "..."
          : checker.typeToString(each))
    );
    return `${name}<${names.join(", ")}>`;
  }

  /** All of the notes that can show in a model, or in what it reaches. */
  #keyOf(type: ts.Type, notes: Notes, alias: ts.Symbol | undefined): string {
    const { node, others = [], constraints = [], isOptional } = notes;
    const { checker, ts } = this.program;
    let key = isOptional ? "?" : "";
    for (const { tag, isOfBrand } of constraints) {
      key += `${this.#idOf(tag.node)}${isOfBrand ? "!" : ""},`;
    }
    if (node) {
      const isWhole = ts.isUnionTypeNode(node) ||
        this.written.hasConstrainedPart(node) ||
        (type.isUnion() && checker.getTypeFromTypeNode(node) !== type);
      key += isWhole ? this.#idOf(node) : this.#keyOfParts(node);
    }
    for (const other of others) key += `&${this.#idOf(other)}`;
    return alias ? `${key}=${this.#idOf(alias.declarations![0])}` : key;
  }

  /** The aliases and unions among a node's parts, of which the checker keeps no trace. */
  #keyOfParts(whole: ts.TypeNode): string {
    const keys = this.written.partsOf(whole).map((part) => {
      const { node, aliases: [alias] } = this.written.follow(part);
      if (alias) return this.#idOf(alias.declarations![0]);
      if (this.written.partsOf(node).length === 0) return "";
      return node === part && !this.program.ts.isUnionTypeNode(part)
        ? this.#keyOfParts(part)
        : this.#idOf(node!);
    });
    return keys.every((key) => key === "") ? "" : `<${keys}>`;
  }

  #create(type: ts.Type, notes: Notes, alias?: ts.Symbol): Model {
    const { program } = this;
    const { node, constraints = [] } = notes;
    const symbol = this.#namingSymbol(type);
    if (symbol && !program.isBuiltIn(symbol) && !this.isGeneric(symbol)) {
      this.reached.add(symbol);
    }

    const finished = (model: Model) =>
      withChecks(
        this,
        this.converters.withEncoder(model, type),
        type,
        constraints,
      );
    const converted = this.converters.modelOf(type, () => this.nameOf(type));
    if (converted) return finished(converted);

    const union = readUnion(this, type, notes);
    if (union) {
      const words = union.kind === "union" && this.#wordsOf(type, alias);
      // It may be the model of a written part, which keeps its own name.
      return words && words.name !== union.name
        ? { ...union, ...words }
        : union;
    }
    const bare = withoutBrand(program, type);
    if (bare !== type) {
      const carrier = this.written.partsOf(node).find((part) =>
        program.checker.getTypeFromTypeNode(part) === bare
      );
      return this.read(bare, {
        node: carrier,
        constraints: constraints.map((each) =>
          this.constraints.forCarrier(each, type)
        ),
      });
    }
    const leaf = readLeaf(program, type);
    if (leaf) return finished(constrain(leaf, constraints));

    const generics = this.#isInstantiation(type) ? this.#generics + 1 : 0;
    if (
      generics > MAX_NESTING ||
      (generics > SHALLOW_GENERICS && ++this.#deepGenerics > MAX_DEEP_GENERICS)
    ) return flawed(endlessFlaw());
    const outer = this.#generics;
    this.#generics = generics;
    const model = this.isClass(type)
      ? readClass(this, type)
      : readContainer(this, type, notes) ?? readObject(this, type, node);
    this.#generics = outer;
    // A class's own `createMany` is shared, and is named after the class.
    return finished(
      model.kind === "custom"
        ? model
        : Object.assign(constrain(model, constraints), this.#wordsOf(type)),
    );
  }

  /** The name and the doc comment of a type that is no built-in. */
  #wordsOf(
    type: ts.Type,
    alias?: ts.Symbol,
  ): Pick<Model, "name" | "description"> | undefined {
    const symbol = this.#namingSymbol(type) ?? alias;
    if (!symbol || this.program.isBuiltIn(symbol)) return undefined;
    return {
      name: this.nameOf(type) ?? this.program.nameOf(symbol),
      description: this.descriptionOf(symbol),
    };
  }

  descriptionOf(symbol: ts.Symbol): string | undefined {
    const { ts } = this.program;
    const declaration = symbol.declarations?.find((each) =>
      !ts.isVariableDeclaration(each)
    );
    return declaration && this.program.descriptionOf(declaration);
  }

  #namingSymbol(type: ts.Type): ts.Symbol | undefined {
    const { Class, Interface, Enum } = this.program.ts.SymbolFlags;
    if (this.isClass(type)) return type.symbol;
    return type.aliasSymbol ??
      (type.symbol?.flags & (Class | Interface | Enum)
        ? type.symbol
        : undefined);
  }

  #isInstantiation(type: ts.Type): boolean {
    const { Instantiated, Reference } = this.program.ts.ObjectFlags;
    const { objectFlags, target } = type as ts.TypeReference;
    return type.isIntersection() ||
      (Boolean(objectFlags & (Instantiated | Reference)) && target !== type);
  }

  #idOf(thing: object): number {
    if (!this.#ids.has(thing)) this.#ids.set(thing, this.#ids.size);
    return this.#ids.get(thing)!;
  }
}
