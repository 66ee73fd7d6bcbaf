import type ts from "typescript";
import {
  importSpecifier,
  isPropertyName,
  memberAccess,
  stringLiteral,
  toIdentifier,
} from "../base/escape.ts";
import { list } from "../base/layout.ts";
import { compareText } from "../base/paths.ts";
import type { ExportRoute } from "./export_index.ts";

// Words that can name a variable but not a type.
const TYPE_KEYWORDS =
  "any bigint boolean never number object string symbol unknown".split(" ");

interface Binding {
  readonly local: string;
  isValue: boolean;
}

/** Tells what a generated file could import. */
export type Exports = Pick<ImportTable, "has">;

/** The imports of one generated file. Only what was asked for is imported. */
export class ImportTable {
  readonly #importer: string;
  readonly #taken: Set<string>;
  readonly #routeTo: (symbol: ts.Symbol) => ExportRoute | undefined;
  /** By quoted specifier, then by the name of the export. */
  readonly #modules = new Map<string, Map<string, Binding>>();
  readonly #specifiers = new Map<string, string>();
  readonly #given = {
    type: new Map<ts.Symbol, string | undefined>(),
    value: new Map<ts.Symbol, string | undefined>(),
  };

  constructor(
    importer: string,
    taken: Set<string>,
    routeTo: (symbol: ts.Symbol) => ExportRoute | undefined,
  ) {
    this.#importer = importer;
    this.#taken = taken;
    this.#routeTo = routeTo;
    for (const keyword of TYPE_KEYWORDS) taken.add(keyword);
  }

  /** Whether the symbol is exported for this use. It imports nothing. */
  has(symbol: ts.Symbol, use: "type" | "value"): boolean {
    const route = this.#routeTo(symbol);
    return route !== undefined && (use === "type" || !route.isTypeOnly);
  }

  /** The expression for a symbol, such as `Shapes.Point`; none where it is not exported. */
  value(symbol: ts.Symbol): string | undefined {
    return this.#refer(symbol, "value");
  }

  /** The same for use as a type alone. */
  type(symbol: ts.Symbol): string | undefined {
    return this.#refer(symbol, "type");
  }

  /** The import declarations: packages first, each group in order. */
  lines(): string[] {
    const rank = (from: string) => Number(from.startsWith('".'));
    return [...this.#modules]
      .sort(([left], [right]) =>
        rank(left) - rank(right) || compareText(left, right)
      )
      .flatMap(([from, bindings]) => declaration(from, bindings));
  }

  #refer(symbol: ts.Symbol, use: "type" | "value"): string | undefined {
    const given = this.#given[use];
    if (!given.has(symbol)) given.set(symbol, this.#bind(symbol, use));
    return given.get(symbol);
  }

  #bind(symbol: ts.Symbol, use: "type" | "value"): string | undefined {
    if (!this.has(symbol, use)) return undefined;
    const { path, specifier, names: [name, ...inner] } = this.#routeTo(symbol)!;
    const from = path ? this.#specifierOf(path) : stringLiteral(specifier!);
    const bindings = this.#modules.get(from) ?? new Map<string, Binding>();
    this.#modules.set(from, bindings);
    const binding = bindings.get(name) ?? {
      local: toIdentifier(
        name === "default" ? declaredName(symbol) : name,
        this.#taken,
      ),
      isValue: false,
    };
    binding.isValue ||= use === "value";
    bindings.set(name, binding);
    return binding.local + inner.map(memberAccess).join("");
  }

  #specifierOf(path: string): string {
    if (!this.#specifiers.has(path)) {
      this.#specifiers.set(path, importSpecifier(this.#importer, path));
    }
    return this.#specifiers.get(path)!;
  }
}

/** The name in a symbol's declaration, which a default export's symbol lacks. */
export function declaredName(symbol: ts.Symbol): string {
  const declaration = symbol.declarations?.[0] as ts.NamedDeclaration;
  if (symbol.name !== "default") return symbol.name;
  return declaration?.name?.getText() ?? "Default";
}

function declaration(from: string, bindings: Map<string, Binding>): string[] {
  const hasValue = [...bindings.values()].some(({ isValue }) => isValue);
  const items = [...bindings]
    .sort(([left], [right]) => compareText(left, right))
    .map(([name, { local, isValue }]) => {
      const exported = isPropertyName(name) ? name : stringLiteral(name);
      const item = name === local ? name : `${exported} as ${local}`;
      return hasValue && !isValue ? `type ${item}` : item;
    });
  return list(
    hasValue ? "import {" : "import type {",
    items,
    `} from ${from};`,
  );
}
