// A class's own `create` calls back into factories. The session carries the
// depth, the strictness and what is already known across those calls.

import type { Choice } from "./choice.ts";
import { expectationOf } from "./expectations.ts";
import type { CreateResult } from "./factory_types.ts";
import { Inspector, type Memory } from "./inspector.ts";
import { issueOf, issuesOfThrow, show, tooDeep } from "./issues.ts";
import {
  resolve,
  type Shape,
  type ShapeOf,
  type ShapeRef,
  STRICT,
} from "./shape.ts";
import type { CodedIssue } from "./shape_error.ts";
import { toBytes } from "./conversions.ts";
import { MAX_DEPTH } from "./values.ts";

/** What a class's own `create` made of a value. */
interface Outcome {
  readonly issues: readonly CodedIssue[];
  /** Handed out once, so that no two places share an instance. */
  built?: unknown;
}

type Known = Map<unknown, Map<Shape, Choice | Outcome>>;

/** How a builder gave up: with no result, or with an exception. */
export type Failure = { readonly thrown?: unknown };

/** The session of the factory that is at work further up the stack, other than by plain builders. */
export const running: { session: Session | undefined } = { session: undefined };

/** The innermost of the `create` methods that are running. */
interface Call {
  readonly value: unknown;
  readonly depth: number;
  /** How many are running. */
  readonly count: number;
}

export class Session implements Memory {
  readonly isStrict: boolean;
  /** Made at its first use: most refusals need none. */
  #known: Known | undefined;
  readonly call: Call | undefined;

  constructor(isStrict = false, known?: Known, call?: Call) {
    this.isStrict = isStrict;
    this.#known = known;
    this.call = call;
  }

  get known(): Known {
    return this.#known ??= new Map();
  }

  choice(union: Shape, value: unknown, choose: () => Choice): Choice {
    return this.#recall(union, value) as Choice ??
      this.#remember(union, value, choose());
  }

  issuesOf(shape: ShapeOf<"custom">, value: unknown, depth: number) {
    const outcome = this.#recall(shape, value) as Outcome ??
      this.#remember(shape, value, this.#call(shape, value, depth));
    return outcome.issues;
  }

  take(shape: ShapeOf<"custom">, value: unknown, depth: number): unknown {
    if (this.issuesOf(shape, value, depth).length > 0) return undefined;
    const outcome = this.#recall(shape, value) as Outcome;
    const built = outcome.built ?? this.#call(shape, value, depth).built;
    outcome.built = undefined;
    return built;
  }

  #call(shape: ShapeOf<"custom">, value: unknown, depth: number): Outcome {
    const count = (this.call?.count ?? 0) + 1;
    if (count > MAX_DEPTH + 1) return { issues: [tooDeep()] };
    const outer = running.session;
    running.session = new Session(this.isStrict, this.known, {
      value,
      depth,
      count,
    });
    try {
      const built = value === undefined ? undefined : shape.create(value);
      return built === undefined || built === null
        ? {
          issues: [
            issueOf("invalid", expectationOf(shape), show(value), {
              type: `${shape.name}`,
            }),
          ],
        }
        : { issues: [], built };
    } catch (error) {
      return { issues: issuesOfThrow(shape, value, error) };
    } finally {
      running.session = outer;
    }
  }

  #recall(shape: Shape, value: unknown): Choice | Outcome | undefined {
    return this.known.get(value)?.get(shape);
  }

  #remember<T extends Choice | Outcome>(
    shape: Shape,
    value: unknown,
    found: T,
  ): T {
    const byShape = this.known.get(value) ?? new Map();
    this.known.set(value, byShape.set(shape, found));
    return found;
  }
}

/**
 * Builds what generated code cannot decide alone: a union whose members
 * overlap, or a class with its own `create`. Gives `undefined` for a misfit.
 *
 * @example
 * ```ts
 * import { buildShape } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(buildShape({ kind: "custom", create: String }, 1, 0), "1");
 * ```
 */
export function buildShape(
  ref: ShapeRef,
  value: unknown,
  depth: number,
  mode = 0,
): unknown {
  const outer = running.session;
  const session = running.session ??= new Session((mode & STRICT) !== 0);
  try {
    const shape = resolve(ref);
    const chosen = shape.kind === "union"
      ? new Inspector(session).memberFor(shape, value, depth)
      : shape;
    if (chosen?.kind === "custom" && (chosen === shape || !chosen.checks)) {
      return session.take(chosen, value, depth);
    }
    if (chosen?.kind !== "bytes" || chosen.build) {
      return chosen?.build?.(value, depth, mode);
    }
    return toBytes(value);
  } finally {
    running.session = outer;
  }
}

/**
 * Builds a value, or finds its issues. `failure` says that the builder has had
 * its turn. Where `strict` is not given, that of an outer call holds.
 */
export function attempt(
  shape: Shape,
  value: unknown,
  strict: boolean | undefined,
  defaults: { readonly strict?: boolean; readonly isModeless?: boolean },
  failure?: Failure,
): CreateResult<unknown, CodedIssue> {
  const outer = running.session;
  const isStrict = strict ?? outer?.isStrict ?? defaults.strict ?? false;
  const known = outer?.isStrict === isStrict ? outer.known : undefined;
  // A `create` may have changed an object of its own since it last asked about it.
  if (value !== outer?.call?.value) known?.delete(value);
  const session = running.session = new Session(isStrict, known, outer?.call);
  const depth = outer?.call?.depth ?? 0;
  try {
    if (!failure) {
      if (isStrict && defaults.isModeless) {
        const issues = findIssues(shape, value, session, depth);
        if (issues.length > 0) return { issues };
      }
      try {
        const built = shape.build!(value, depth, isStrict ? STRICT : 0);
        if (built !== undefined) return { value: built };
        failure = {};
      } catch (thrown) {
        failure = { thrown };
      }
    }
    const issues = findIssues(
      shape,
      value,
      session,
      depth,
      "thrown" in failure,
    );
    if (issues.length > 0) return { issues };
    if ("thrown" in failure) throw failure.thrown;
    // To a builder `undefined` means a misfit, so it cannot give it as a result.
    if (value === undefined) return { value };
    return {
      issues: [
        issueOf("unstable", "the same at each read", "a changing value"),
      ],
    };
  } finally {
    running.session = outer;
  }
}

/** What is wrong with a value, found without a builder. */
export function findIssues(
  shape: Shape,
  value: unknown,
  memory: Memory = new Session(),
  depth = 0,
  runsConstructors = false,
): CodedIssue[] {
  const inspector = new Inspector(memory, runsConstructors);
  inspector.walk(shape, value, depth);
  return inspector.issues;
}
