import { MAX_DEPTH } from "../../../resources/shapes/values.ts";
import {
  stringLiteral,
  toIdentifier,
  toPropertyName,
} from "../../base/escape.ts";
import type { ImportTable } from "../../program/mod.ts";
import { classOf, type Model } from "../model.ts";
import { findGuarded, findTwins, hasFunctions } from "./inlining.ts";
import { labelOf, labelsByTag, pascalCase } from "./labels.ts";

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

/** Variables of loops and unions. No import may hide one, but a field may share its name. */
export const LOOP_NAMES: ReadonlySet<string> = new Set(
  "entries entry found index item items key".split(" "),
);

// Constants of the module itself, which the engine inlines where it would load an import.
const GUARDS = {
  isObject: [
    "const isObject = (",
    "  value: unknown,",
    "  depth: number,",
    "): value is Readonly<Record<string, unknown>> =>",
    `  typeof value === "object" && value !== null && depth < ${MAX_DEPTH};`,
  ],
  isList: [
    "const isList = (value: unknown, depth: number): value is readonly unknown[] =>",
    `  Array.isArray(value) && depth < ${MAX_DEPTH};`,
  ],
};

type Guard = keyof typeof GUARDS;

const MAX_STEM_LENGTH = 48;

/** The names of the module. All are settled at the start, so that no local hides one. */
export class Scope {
  /** The models that have a builder and a description of their own. */
  readonly models: Model[] = [];
  /** The models whose builders are only ever given an object. */
  readonly guarded: ReadonlySet<Model>;
  readonly #imports: ImportTable;
  readonly #taken: Set<string>;
  readonly #used = new Set<RuntimeName>();
  readonly #guards = new Set<Guard>();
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
    this.guarded = findGuarded(models).difference(roots);
    const bases = new Set<Model | undefined>();
    for (const model of models) {
      if (model.kind === "custom") bases.add(model.base);
      const symbol = model.kind === "custom" ? model.symbol : classOf(model);
      if (symbol) imports.value(symbol);
    }
    const counts = new Map<string, number>();
    const tagged = labelsByTag(models);
    const twins = findTwins(models, roots);
    for (const model of models) {
      const twin = twins.get(model);
      if (twin) this.#stems.set(model, this.#stems.get(twin)!);
      else if (roots.has(model) || hasFunctions(model)) {
        this.models.push(model);
        const base = pascalCase(
          model.name ?? roots.get(model) ?? tagged.get(model) ?? labelOf(model),
        );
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

  /** Declares a guard in the module. */
  guard(name: Guard): string {
    this.#guards.add(name);
    return name;
  }

  /** Frees a name for an export, as a type called `Class` needs for its factory. */
  giveWay(name: string): void {
    if (!RUNTIME_NAMES.includes(name as RuntimeName)) return;
    this.#aliases.set(name, toIdentifier(name, this.#taken));
  }

  /** A variable that hides no name of the module and is not among `locals`. */
  local(name: string, locals: Set<string>): string {
    let free = toIdentifier(name, locals);
    while (this.#taken.has(free) && !LOOP_NAMES.has(free)) {
      free = toIdentifier(name, locals);
    }
    return free;
  }

  guardParts(): string[][] {
    return Object.entries(GUARDS).filter(([name]) =>
      this.#guards.has(name as Guard)
    ).map(([, lines]) => lines);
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

function patternsOf(model: Model): RegExp[] {
  if (model.kind === "string") return model.patterns ?? [];
  return model.kind === "object"
    ? model.indexes?.flatMap(({ pattern }) => pattern ?? []) ?? []
    : [];
}
