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

/** Where a type was met. */
export interface Site {
  /** A name for a type here that has none, such as `OrderAddress`. */
  readonly label: string;
  /** How many instantiations of generics lead here in a row. */
  readonly generics: number;
}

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
  read(type: ts.Type, site: Site, notes: Notes = {}): Model {
    const { ts } = this.program;
    if (notes.isOptional) {
      const present = presentTypeOf(this.program, type, notes.node);
      if (present) {
        return this.read(present, site, { ...notes, isOptional: false });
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

    let key = notes.isOptional ? "?" : "";
    for (const constraint of constraints) key += `${this.#idOf(constraint)},`;
    if (
      node &&
      (ts.isUnionTypeNode(node) || this.written.hasConstrainedPart(node))
    ) key += this.#idOf(node);
    for (const other of others ?? []) key += `&${this.#idOf(other)}`;
    let models = this.#models.get(type);
    if (!models) this.#models.set(type, models = new Map());
    if (!models.has(key)) {
      const { isOptional } = notes;
      const alias = type.aliasSymbol ? undefined : written.aliases.at(-1);
      models.set(
        key,
        this.#create(
          type,
          site,
          { node, others, constraints, isOptional },
          alias,
        ),
      );
    }
    const model = models.get(key)!;
    if (written.aliases.length > 0) {
      this.constraints.verify(written.constraints, model);
    }
    return model;
  }

  /** Puts off the reading of a model's parts. */
  later(fill: () => void): void {
    this.#pending.push(fill);
  }

  finish(): void {
    for (const fill of this.#pending) fill();
    this.#pending.length = 0;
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

  #create(type: ts.Type, site: Site, notes: Notes, alias?: ts.Symbol): Model {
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

    const union = readUnion(this, type, site, notes);
    if (union) {
      return union.kind === "union"
        ? this.#named(union, type, site, alias)
        : union;
    }
    const bare = withoutBrand(program, type);
    if (bare !== type) {
      const carrier = this.written.partsOf(node).find((part) =>
        program.checker.getTypeFromTypeNode(part) === bare
      );
      return this.read(bare, site, {
        node: carrier,
        constraints: constraints.map((each) =>
          this.constraints.forCarrier(each, type)
        ),
      });
    }
    const leaf = readLeaf(program, type);
    if (leaf) return finished(constrain(leaf, constraints));

    const generics = this.#isInstantiation(type) ? site.generics + 1 : 0;
    if (
      generics > MAX_NESTING ||
      (generics > SHALLOW_GENERICS && ++this.#deepGenerics > MAX_DEEP_GENERICS)
    ) return flawed(endlessFlaw());
    const inner = {
      label: symbol && !program.isBuiltIn(symbol)
        ? program.nameOf(symbol)
        : site.label,
      generics,
    };
    const model = this.isClass(type)
      ? readClass(this, type, inner)
      : readContainer(this, type, inner, notes) ??
        readObject(this, type, inner, node);
    // A class's own `createMany` is shared, and is named after the class.
    return finished(
      model.kind === "custom"
        ? model
        : this.#named(constrain(model, constraints), type, site),
    );
  }

  #named(model: Model, type: ts.Type, site: Site, alias?: ts.Symbol): Model {
    const { program } = this;
    const symbol = this.#namingSymbol(type) ?? alias;
    const isOwn = symbol !== undefined && !program.isBuiltIn(symbol);
    model.label = site.label;
    if (isOwn) {
      model.name = this.nameOf(type) ?? program.nameOf(symbol);
      model.description = this.descriptionOf(symbol);
    }
    return model;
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
