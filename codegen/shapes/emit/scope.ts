import type ts from "typescript";
import type {
  ShapeFormat,
  ShapeTemporal,
} from "../../../resources/shapes/shape.ts";
import { toIdentifier } from "../../base/escape.ts";
import { type CheckModel, classOf, type Model } from "../model.ts";
import type { Names } from "./names.ts";
import type { Guard, RuntimeName } from "./vocabulary.ts";

type Question =
  | "stem"
  | "builderStem"
  | "pattern"
  | "format"
  | "temporal"
  | "value"
  | "use"
  | "guard"
  | "isTaken";

/**
 * The names of the module as one piece of its code sees them. A piece rests on
 * its model and on these answers alone, so it holds for as long as they do.
 */
export class Scope {
  /** A question, its subject and its answer, and so on. */
  readonly #asked: unknown[];
  readonly #names: Names;

  constructor(names: Names, asked: unknown[] = []) {
    this.#names = names;
    this.#asked = asked;
  }

  builder(model: Model): string {
    return `build${this.#ask("builderStem", model)}`;
  }

  uncheckedBuilder(model: Model): string {
    return `read${this.#ask("builderStem", model)}`;
  }

  coercer(model: Model): string {
    return `coerce${this.#ask("stem", model)}`;
  }

  quickTest(model: Model): string {
    return `fits${this.#ask("builderStem", model)}`;
  }

  keyTest(model: Model): string {
    return `hasOnly${this.#ask("builderStem", model)}Keys`;
  }

  describer(model: Model): string {
    return `describe${this.#ask("stem", model)}`;
  }

  pattern(pattern: RegExp): string {
    return this.#ask("pattern", pattern);
  }

  format(format: ShapeFormat): string {
    return this.#ask("format", format);
  }

  temporal(form: ShapeTemporal): string {
    return this.#ask("temporal", form);
  }

  test({ symbol }: CheckModel): string {
    return symbol ? this.valueOf(symbol) : this.use("hasUniqueItems");
  }

  /** The expression for a class or a function of the user's. */
  valueOf(symbol: ts.Symbol): string {
    return this.#ask("value", symbol);
  }

  /** The expression for the class that a model builds or calls. */
  className(model: Model): string {
    return this.valueOf(
      model.kind === "custom" ? model.symbol! : classOf(model)!,
    );
  }

  /** Imports a name of the run time. */
  use(name: RuntimeName): string {
    return this.#ask("use", name);
  }

  /** Declares a guard in the module. */
  guard(name: Guard): string {
    return this.#ask("guard", name);
  }

  /** A variable that hides no name of the module and is not among `locals`. */
  local(name: string, locals: Set<string>): string {
    let free = toIdentifier(name, locals);
    while (this.#ask("isTaken", free)) free = toIdentifier(name, locals);
    return free;
  }

  #ask<Q extends Question>(
    question: Q,
    subject: Parameters<Names[Q]>[0],
  ): ReturnType<Names[Q]> {
    const answer = this.#names[question](subject as never);
    this.#asked.push(question, subject, answer);
    return answer as ReturnType<Names[Q]>;
  }
}

/**
 * Makes a function that gives the text of a model's piece. It calls `emit` only
 * where it has not met the model before, or where a name in the piece is another.
 */
export function keptPieces<M extends Model>(
  emit: (scope: Scope, model: M) => readonly string[],
): (names: Names, model: M) => string {
  const pieces = new WeakMap<M, { text: string; asked: unknown[] }>();
  return (names, model) => {
    const kept = pieces.get(model);
    if (kept && answersHold(names, kept.asked)) return kept.text;
    const asked: unknown[] = [];
    const text = emit(new Scope(names, asked), model).join("\n");
    pieces.set(model, { text, asked });
    return text;
  };
}

/** Asking again also brings the imports and the guards that the piece needs. */
function answersHold(names: Names, asked: readonly unknown[]): boolean {
  for (let at = 0; at < asked.length; at += 3) {
    const answer = names[asked[at] as Question](asked[at + 1] as never);
    if (answer !== asked[at + 2]) return false;
  }
  return true;
}
