import type ts from "typescript";
import type {
  ShapeFormat,
  ShapeTemporal,
} from "../../../resources/shapes/shape.ts";
import {
  stringLiteral,
  toIdentifier,
  toPropertyName,
} from "../../base/escape.ts";
import type { ImportTable } from "../../program/mod.ts";
import { type CheckModel, classOf, type Model } from "../model.ts";
import { hasFunctions } from "./inlining.ts";
import { findLabels, pascalCase } from "./labels.ts";
import { findLikenesses } from "./twins.ts";
import {
  type Guard,
  GUARDS,
  LOOP_NAMES,
  RUNTIME_NAMES,
  type RuntimeName,
} from "./vocabulary.ts";

const MAX_STEM_LENGTH = 48;

/** The names of the module. All are settled at the start, so that no local hides one. */
export class Scope {
  /** The models that have a description of their own. */
  readonly models: Model[] = [];
  /** Those of them that have a builder of their own too. */
  readonly built = new Set<Model>();
  readonly #imports: ImportTable;
  readonly #taken: Set<string>;
  readonly #used = new Set<RuntimeName>();
  readonly #guards = new Set<Guard>();
  readonly #aliases = new Map<string, string>();
  readonly #stems = new Map<Model, string>();
  readonly #builderStems = new Map<Model, string>();
  /** The names of constants, by the call that makes each. */
  readonly #constants = new Map<string, string>();
  #patternCount = 0;

  /** `roots` get functions even where they are simple enough to do without. */
  constructor(
    models: Set<Model>,
    roots: Map<Model, string>,
    imports: ImportTable,
    taken: Set<string>,
  ) {
    this.#imports = imports;
    this.#taken = taken;
    const bases = new Set<Model | undefined>();
    for (const model of models) {
      if (model.kind === "custom") bases.add(model.base);
      for (const symbol of symbolsOf(model)) if (symbol) imports.value(symbol);
    }
    const counts = new Map<string, number>();
    const labels = findLabels(models, roots);
    const likenesses = findLikenesses(models);
    const stems = new Map<number, string>();
    for (const model of models) {
      this.#nameConstants(model);
      if (!roots.has(model) && !hasFunctions(model)) continue;
      const { builder, describer } = likenesses.get(model)!;
      if (!stems.has(describer)) {
        this.models.push(model);
        const base = pascalCase(labels.get(model)!);
        stems.set(
          describer,
          this.#freeStem(bases.has(model) ? `${base}Fields` : base, counts),
        );
      }
      if (!stems.has(builder)) {
        this.built.add(model);
        stems.set(builder, stems.get(describer)!);
      }
      this.#stems.set(model, stems.get(describer)!);
      this.#builderStems.set(model, stems.get(builder)!);
    }
  }

  builder(model: Model): string {
    return `build${this.#builderStems.get(model)}`;
  }

  uncheckedBuilder(model: Model): string {
    return `read${this.#builderStems.get(model)}`;
  }

  coercer(model: Model): string {
    return `coerce${this.#stems.get(model)}`;
  }

  quickTest(model: Model): string {
    return `fits${this.#builderStems.get(model)}`;
  }

  keyTest(model: Model): string {
    return `hasOnly${this.#builderStems.get(model)}Keys`;
  }

  describer(model: Model): string {
    return `describe${this.#stems.get(model)}`;
  }

  pattern({ source }: RegExp): string {
    return this.#constant(
      "compilePattern",
      source,
      () => `PATTERN_${++this.#patternCount}`,
    );
  }

  format({ name }: ShapeFormat): string {
    return this.#constant("compileFormat", name, () => name.toUpperCase());
  }

  temporal({ name }: ShapeTemporal): string {
    return this.#constant(
      "compileTemporal",
      name,
      () => name.replace(/\B[A-Z]/g, "_$&").toUpperCase(),
    );
  }

  test({ symbol }: CheckModel): string {
    return symbol ? this.valueOf(symbol) : this.use("hasUniqueItems");
  }

  /** The expression for a class or a function of the user's. */
  valueOf(symbol: ts.Symbol): string {
    return this.#imports.value(symbol)!;
  }

  /** The expression for the class that a model builds or calls. */
  className(model: Model): string {
    return this.valueOf(
      model.kind === "custom" ? model.symbol! : classOf(model)!,
    );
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

  constantLines(): string[] {
    return [...this.#constants].map(([call, name]) =>
      `const ${name} = /* @__PURE__ */ ${call};`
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

  #nameConstants(model: Model): void {
    if (model.kind === "temporal") this.temporal(model.form);
    if (model.kind === "string") {
      model.patterns?.forEach((pattern) => this.pattern(pattern));
      model.formats?.forEach((format) => this.format(format));
    }
    if (model.kind !== "object") return;
    for (const { pattern } of model.indexes ?? []) {
      if (pattern) this.pattern(pattern);
    }
  }

  #constant(maker: RuntimeName, text: string, wanted: () => string): string {
    const call = `${this.use(maker)}(${stringLiteral(text)})`;
    if (!this.#constants.has(call)) {
      this.#constants.set(call, toIdentifier(wanted(), this.#taken));
    }
    return this.#constants.get(call)!;
  }

  #freeStem(wanted: string, counts: Map<string, number>): string {
    const base = toPropertyName(wanted).slice(0, MAX_STEM_LENGTH);
    while (true) {
      const count = (counts.get(base) ?? 0) + 1;
      counts.set(base, count);
      const stem = count === 1 ? base : `${base}${count}`;
      const names = [
        `build${stem}`,
        `describe${stem}`,
        `read${stem}`,
        `coerce${stem}`,
        `fits${stem}`,
        `hasOnly${stem}Keys`,
      ];
      if (names.some((name) => this.#taken.has(name))) continue;
      for (const name of names) this.#taken.add(name);
      return stem;
    }
  }
}

/** The user's classes and functions that a model's code names. */
function symbolsOf(model: Model): (ts.Symbol | undefined)[] {
  const own = model.kind === "custom"
    ? [model.symbol, model.converter, model.encoder]
    : [model.kind === "instance" ? model.symbol : classOf(model)];
  return model.checks
    ? [...own, ...model.checks.map(({ symbol }) => symbol)]
    : own;
}
