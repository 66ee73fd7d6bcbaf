import type ts from "typescript";
import {
  type Ancestor,
  classDeclarationOf,
  isAbstract,
  lineageOf,
} from "../../messages/lineage.ts";
import type { ImportTable, UserProgram } from "../../program/mod.ts";
import type { Role, Service } from "../model.ts";

/** Knows which services can stand for a type. */
export class Providers {
  readonly #program: UserProgram;
  readonly #imports: ImportTable;
  readonly #bySymbol = new Map<ts.Symbol, Service>();
  readonly #byAncestor = new Map<ts.Symbol, Set<Service>>();
  readonly #roles = new Map<ts.Symbol, Role>();

  constructor(program: UserProgram, imports: ImportTable) {
    this.#program = program;
    this.#imports = imports;
  }

  /** The roles that were asked for. */
  get roles(): Role[] {
    return [...this.#roles.values()];
  }

  /** Takes a service in, and gives its lineage. */
  add(service: Service): Ancestor[] {
    this.#bySymbol.set(service.symbol, service);
    const lineage = lineageOf(this.#program, this.#typeOf(service));
    for (const { symbol } of lineage) {
      const services = this.#byAncestor.get(symbol) ?? new Set();
      this.#byAncestor.set(symbol, services.add(service));
    }
    return lineage;
  }

  /** The service whose own declaration has this symbol. */
  declaredAs(symbol: ts.Symbol | undefined): Service | undefined {
    return symbol && this.#bySymbol.get(symbol);
  }

  /** The services that declare to be this type. Looking alike is not enough. */
  of(type: ts.Type): Service[] {
    const [first, ...others] = (type.isIntersection() ? type.types : [type])
      .map(({ symbol }) => this.#byAncestor.get(symbol) ?? new Set<Service>());
    return [...first].filter((service) =>
      others.every((services) => services.has(service)) &&
      this.#program.checker.isTypeAssignableTo(this.#typeOf(service), type)
    );
  }

  /** The key under which all the services of a type can be registered, if any. */
  roleFor(type: ts.Type): Role | undefined {
    const program = this.#program;
    const { ts, checker } = program;
    const symbol = type.aliasSymbol ?? type.symbol;
    if (!symbol || this.#roles.has(symbol)) return this.#roles.get(symbol);
    const declaration = classDeclarationOf(program, symbol);
    const isClass = declaration !== undefined;
    const providers = this.of(type);
    const isGeneric = type.aliasTypeArguments ??
      (type as ts.TypeReference).target?.typeParameters;
    if (
      isGeneric || providers.length === 0 ||
      checker.getDeclaredTypeOfSymbol(symbol) !== type ||
      (declaration && !isAbstract(program, declaration)) ||
      symbol.flags & ts.SymbolFlags.TypeLiteral ||
      !this.#imports.has(symbol, isClass ? "value" : "type") ||
      // An alias to what the host has left out would throw.
      providers.some((each) => each.isExternal && each.symbol !== symbol)
    ) return undefined;
    const role = { symbol, name: program.nameOf(symbol), isClass, providers };
    this.#roles.set(symbol, role);
    return role;
  }

  #typeOf({ symbol }: Service): ts.Type {
    return this.#program.checker.getDeclaredTypeOfSymbol(symbol);
  }
}
