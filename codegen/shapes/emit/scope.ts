import { stringLiteral, toIdentifier, toPropertyName } from "../../escape.ts";
import type { ImportTable } from "../../program/mod.ts";
import { classOf, type Model } from "../model.ts";
import { hasFunctions } from "./inlining.ts";

/** What generated code may import from `@talaria/kit/resources`. */
export const RUNTIME_NAMES = [
  "buildShape",
  "ClassFactory",
  "compilePattern",
  "countCharacters",
  "defineDynamically",
  "defineFactory",
  "defineMapper",
  "DynamicFactory",
  "Factory",
  "FactoryMapper",
  "isDictionary",
  "isList",
  "isStruct",
  "ownValue",
  "PlainFactory",
  "setOwnValue",
  "Shape",
  "toBigInt",
  "toBytes",
  "toDate",
  "toEntries",
  "toUrl",
] as const;

type RuntimeName = typeof RUNTIME_NAMES[number];

const MAX_STEM_LENGTH = 48;

/** The names of the module. All are settled at the start, so that no local hides one. */
export class Scope {
  readonly #imports: ImportTable;
  readonly #taken: Set<string>;
  readonly #used = new Set<RuntimeName>();
  readonly #aliases = new Map<string, string>();
  readonly #stems = new Map<Model, string>();
  readonly #patterns = new Map<string, string>();

  /** `roots` get functions even where they are simple enough to do without. */
  constructor(
    models: Set<Model>,
    roots: Map<Model, string>,
    imports: ImportTable,
    taken: Set<string>,
  ) {
    this.#imports = imports;
    this.#taken = taken;
    for (const model of models) {
      const symbol = model.kind === "custom" ? model.symbol : classOf(model);
      if (symbol) imports.value(symbol);
    }
    const counts = new Map<string, number>();
    const bases = new Set(
      [...models].map((model) =>
        model.kind === "custom" ? model.base : undefined
      ) as unknown[],
    );
    for (const model of models) {
      if (roots.has(model) || hasFunctions(model)) {
        const base = (model.name ? undefined : roots.get(model)) ??
          stemOf(model);
        this.#stems.set(
          model,
          this.#freeStem(bases.has(model) ? `${base}Fields` : base, counts),
        );
      }
      for (const { source } of patternsOf(model)) {
        if (this.#patterns.has(source)) continue;
        this.#patterns.set(
          source,
          toIdentifier(`PATTERN_${this.#patterns.size + 1}`, taken),
        );
      }
    }
  }

  /** The models that have a builder and a description of their own. */
  get models(): Model[] {
    return [...this.#stems.keys()];
  }

  builder(model: Model): string {
    return `build${this.#stems.get(model)}`;
  }

  describer(model: Model): string {
    return `describe${this.#stems.get(model)}`;
  }

  pattern({ source }: RegExp): string {
    return this.#patterns.get(source)!;
  }

  /** The expression for the class that a model builds or calls. */
  className(model: Model): string {
    return this.#imports.value(
      model.kind === "custom" ? model.symbol : classOf(model)!,
    )!;
  }

  /** Imports a name of the run time. */
  use(name: RuntimeName): string {
    this.#used.add(name);
    return this.#aliases.get(name) ?? name;
  }

  /** Frees a name for an export, as a type called `Class` needs for its factory. */
  giveWay(name: string): void {
    if (!RUNTIME_NAMES.includes(name as RuntimeName)) return;
    this.#aliases.set(name, toIdentifier(name, this.#taken));
  }

  /** A variable that hides no name of the module and is not among `locals`. */
  local(name: string, locals: Set<string>): string {
    let free = toIdentifier(name, locals);
    while (this.#taken.has(free)) free = toIdentifier(name, locals);
    return free;
  }

  patternLines(): string[] {
    return [...this.#patterns].map(([source, name]) =>
      `const ${name} = /* @__PURE__ */ ${this.use("compilePattern")}(${
        stringLiteral(source)
      });`
    );
  }

  runtimeImports(): string[] {
    return RUNTIME_NAMES.filter((name) => this.#used.has(name))
      .map((name) => {
        const alias = this.#aliases.has(name)
          ? ` as ${this.#aliases.get(name)}`
          : "";
        return `${/^[A-Z]/.test(name) ? "type " : ""}${name}${alias}`;
      });
  }

  #freeStem(wanted: string, counts: Map<string, number>): string {
    const base = toPropertyName(wanted).slice(0, MAX_STEM_LENGTH);
    while (true) {
      const count = (counts.get(base) ?? 0) + 1;
      counts.set(base, count);
      const stem = count === 1 ? base : `${base}${count}`;
      const names = [`build${stem}`, `describe${stem}`];
      if (names.some((name) => this.#taken.has(name))) continue;
      for (const name of names) this.#taken.add(name);
      return stem;
    }
  }
}

function stemOf(model: Model): string {
  const isList = model.kind === "array" || model.kind === "set";
  const item = isList &&
    (model.item.name ?? (model.item.label ? undefined : model.item.kind));
  const words = model.name ??
    (item
      ? `${item} ${model.kind === "set" ? "set" : "list"}`
      : model.label ?? model.kind);
  return words.replaceAll("[]", " list").split(/[^\p{L}\p{N}_$]+/u)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}

function patternsOf(model: Model): RegExp[] {
  if (model.kind === "string") return model.patterns ?? [];
  return model.kind === "object"
    ? model.indexes?.flatMap(({ pattern }) => pattern ?? []) ?? []
    : [];
}
