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
import { classOf, type Model } from "../model.ts";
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
const FUNCTION_NAME =
  /^(?:(?:build|describe|read|coerce|fits)(.*)|hasOnly(.*)Keys)$/;

/** The names of the module. All are settled at the start, so that no local hides one. */
export class Names {
  /** The models that have a description of their own. */
  readonly models: Model[] = [];
  /** Those of them that have a builder of their own too. */
  readonly built = new Set<Model>();
  readonly #imports: ImportTable;
  readonly #taken: Set<string>;
  readonly #used = new Set<RuntimeName>();
  readonly #guards = new Set<Guard>();
  readonly #aliases = new Map<string, string>();
  readonly #takenStems = new Set<string>();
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
    const blocked = new Set([...taken].map(stemIn));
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
          this.#freeStem(
            bases.has(model) ? `${base}Fields` : base,
            counts,
            blocked,
          ),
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

  /** What follows the verb in the name of a model's describer and coercer. */
  stem(model: Model): string {
    return this.#stems.get(model)!;
  }

  /** The same for its other functions, which more models share. */
  builderStem(model: Model): string {
    return this.#builderStems.get(model)!;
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

  value(symbol: ts.Symbol): string {
    return this.#imports.value(symbol)!;
  }

  use(name: RuntimeName): string {
    this.#used.add(name);
    return this.#aliases.get(name) ?? name;
  }

  guard(name: Guard): string {
    this.#guards.add(name);
    return name;
  }

  /** Frees a name for an export, as a type called `Class` needs for its factory. */
  giveWay(name: string): void {
    if (!RUNTIME_NAMES.includes(name as RuntimeName)) return;
    this.#aliases.set(name, toIdentifier(name, this.#taken));
  }

  /** Whether a variable of this name would hide one of the module. */
  isTaken(name: string): boolean {
    return this.#taken.has(name)
      ? !LOOP_NAMES.has(name)
      : this.#takenStems.has(stemIn(name)!);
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

  #freeStem(
    wanted: string,
    counts: Map<string, number>,
    blocked: ReadonlySet<string | undefined>,
  ): string {
    const base = toPropertyName(wanted).slice(0, MAX_STEM_LENGTH);
    while (true) {
      const count = (counts.get(base) ?? 0) + 1;
      counts.set(base, count);
      const stem = count === 1 ? base : `${base}${count}`;
      if (this.#takenStems.has(stem) || blocked.has(stem)) continue;
      this.#takenStems.add(stem);
      return stem;
    }
  }
}

/** The stem of a name that a model's function could have. */
function stemIn(name: string): string | undefined {
  const found = FUNCTION_NAME.exec(name);
  return found?.[1] ?? found?.[2];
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
