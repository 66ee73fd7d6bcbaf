import type ts from "typescript";
import { classDeclarationOf, isAbstract } from "../../messages/lineage.ts";
import {
  type Match,
  matchArguments,
  takesAllOf,
} from "../../messages/type_arguments.ts";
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

  add(service: Service): void {
    this.#bySymbol.set(service.symbol, service);
    for (const { symbol } of service.lineage) {
      const services = this.#byAncestor.get(symbol) ?? new Set();
      this.#byAncestor.set(symbol, services.add(service));
    }
  }

  /** The service whose own declaration has this symbol. */
  declaredAs(symbol: ts.Symbol | undefined): Service | undefined {
    return symbol && this.#bySymbol.get(symbol);
  }

  /** The services that declare to be this type. Looking alike is not enough. */
  of(type: ts.Type): Service[] {
    const program = this.#program;
    const [{ symbol }] = partsOf(type);
    return [...this.#byAncestor.get(symbol) ?? []].filter((service) => {
      const match = this.matchOf(service, type);
      return match !== "other" &&
        program.checker.isTypeAssignableTo(service.type, type) &&
        (match === "same" || takesAllOf(program, service.type, type));
    });
  }

  /** How the type arguments that a service declares compare with those of a type. */
  matchOf({ lineage }: Service, type: ts.Type): Match {
    const matches = partsOf(type).map((part) =>
      lineage.filter(({ symbol }) => symbol === part.symbol)
        .map((ancestor) => matchArguments(this.#program, ancestor, part))
    );
    if (matches.every((each) => each.includes("same"))) return "same";
    return matches.every((each) => each.some((match) => match !== "other"))
      ? "related"
      : "other";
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
}

function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}
