// Reading a type is a step, which takes other steps, meets names and puts work
// off. The journal notes all that, so that a later run can repeat a step without
// the checker, and in the very order in which it would have read it.

import type ts from "typescript";
import { MAX_NESTING } from "../../base/limits.ts";
import type { UserProgram } from "../../program/mod.ts";

// Generics that expand in several directions would fill the memory long before
// they reach the nesting limit, so those past a few levels are counted too.
const SHALLOW_GENERICS = 6;
const MAX_DEEP_GENERICS = 10_000;

/** Starts the key of a step that no other run can recognize. */
export const UNIQUE = "?";

/** Something that was read, with all that reading it did. */
export interface Step {
  readonly kind: "step";
  readonly key: string;
  readonly trace: Entry[];
  result?: unknown;
}

type Entry =
  | Step
  | { readonly kind: "later"; readonly trace: Entry[] }
  | { readonly kind: "reach"; readonly symbol: ts.Symbol }
  /** A symbol that a checker has merged from several is that checker's own. */
  | { readonly kind: "reachMerged"; readonly declaration: ts.Node }
  | { readonly kind: "enter"; readonly isInstantiation: boolean };

/** Thrown where repeated steps lead past a limit, which only reading can report. */
export class CannotRepeat extends Error {}

/** The steps of one run. */
export class Journal {
  /** The named, non-generic types that were met. */
  readonly reached = new Set<ts.Symbol>();
  readonly #program: UserProgram;
  readonly #earlier: ReadonlyMap<string, Step>;
  readonly #taken = new Map<string, Step>();
  readonly #pending: (() => void)[] = [];
  #trace: Entry[] = [];
  /** How many instantiations of generics lead in a row to what is being read. */
  #generics = 0;
  #deepGenerics = 0;

  constructor(program: UserProgram, earlier: ReadonlyMap<string, Step>) {
    this.#program = program;
    this.#earlier = earlier;
  }

  /** What `read` gives, which runs only where neither this run nor the last has had the key. */
  take<T>(key: string, read: () => T): T {
    let step = this.#taken.get(key);
    if (!step && (step = this.#earlier.get(key))) this.#repeat(step);
    if (!step) {
      const [trace, generics] = [this.#trace, this.#generics];
      step = { kind: "step", key, trace: this.#trace = [], result: undefined };
      step.result = read();
      this.#taken.set(key, step);
      [this.#trace, this.#generics] = [trace, generics];
    }
    this.#trace.push(step);
    return step.result as T;
  }

  reach(symbol: ts.Symbol): void {
    // A name that does not resolve has none.
    const declaration = symbol.declarations?.[0];
    if (!declaration) return;
    this.reached.add(symbol);
    this.#trace.push(
      symbol.flags & this.#program.ts.SymbolFlags.Transient
        ? { kind: "reachMerged", declaration }
        : { kind: "reach", symbol },
    );
  }

  /** Goes into a type's parts for the rest of the step. Tells whether the limits allow that. */
  enter(isInstantiation: boolean): boolean {
    this.#trace.push({ kind: "enter", isInstantiation });
    return this.#enter(isInstantiation);
  }

  /** Puts off the reading of a model's parts. */
  later(fill: () => void): void {
    const trace: Entry[] = [];
    this.#trace.push({ kind: "later", trace });
    this.#putOff(() => {
      this.#trace = trace;
      fill();
    });
  }

  /** Does all that was put off. No step may be under way. */
  finish(): void {
    for (const fill of this.#pending) fill();
    this.#pending.length = this.#generics = 0;
    this.#trace = [];
  }

  /** The steps for the next run: those whose result lasts, as do the results of all that they took. */
  stepsThatLast(lasts: (result: unknown) => boolean): Map<string, Step> {
    const steps = new Map(this.#taken);
    const fresh = [...steps.values()].filter(({ key }) =>
      !this.#earlier.has(key)
    );
    const dropped = new Set(
      fresh.filter(({ key, result }) =>
        key.startsWith(UNIQUE) || !lasts(result)
      ),
    );
    const takers = dropped.size > 0 ? takersAmong(fresh) : undefined;
    for (const step of dropped) {
      steps.delete(step.key);
      takers!.get(step)?.forEach((taker) => dropped.add(taker));
    }
    return steps;
  }

  #repeat(step: Step): void {
    const generics = this.#generics;
    this.#taken.set(step.key, step);
    this.#replay(step.trace);
    this.#generics = generics;
  }

  #replay(trace: readonly Entry[]): void {
    for (const entry of trace) {
      if (entry.kind === "step") {
        if (!this.#taken.has(entry.key)) this.#repeat(entry);
      } else if (entry.kind === "later") {
        this.#putOff(() => this.#replay(entry.trace));
      } else if (entry.kind === "reach") this.reached.add(entry.symbol);
      else if (entry.kind === "reachMerged") {
        this.reached.add(this.#program.symbolAt(entry.declaration)!);
      } else if (!this.#enter(entry.isInstantiation)) throw new CannotRepeat();
    }
  }

  #enter(isInstantiation: boolean): boolean {
    const generics = this.#generics = isInstantiation ? this.#generics + 1 : 0;
    return generics <= SHALLOW_GENERICS ||
      (generics <= MAX_NESTING && ++this.#deepGenerics <= MAX_DEEP_GENERICS);
  }

  #putOff(work: () => void): void {
    const generics = this.#generics;
    this.#pending.push(() => {
      this.#generics = generics;
      work();
    });
  }
}

/** For each step, those of `steps` that took it. */
function takersAmong(steps: readonly Step[]): Map<Step, Step[]> {
  const takers = new Map<Step, Step[]>();
  const note = (taker: Step, trace: readonly Entry[]): void => {
    for (const entry of trace) {
      if (entry.kind === "later") note(taker, entry.trace);
      if (entry.kind !== "step") continue;
      if (!takers.has(entry)) takers.set(entry, []);
      takers.get(entry)!.push(taker);
    }
  };
  for (const step of steps) note(step, step.trace);
  return takers;
}
