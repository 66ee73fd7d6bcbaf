// Most types hold only primitives, objects and lists. The code for each
// other kind comes with the descriptions of that kind, so that a bundle holds
// only those that its types have.

import type { Encoder } from "../encode.ts";
import type { Inspector } from "../inspector.ts";
import type { Schema } from "../schema_dialects.ts";
import type { Writer } from "../schema_keywords.ts";
import type { Session } from "../session.ts";
import type { Shape, ShapeCheck } from "../shape.ts";
import type { CodedIssue } from "../shape_error.ts";

/** What every mode needs to know of one kind of shape. */
export interface Rules<S extends Shape = Shape> {
  /** What it asks for, such as `an absolute URL`. */
  expectation(shape: S): string;
  /** Whether it is ever built from a value of this kind. */
  isOfKind(value: unknown, shape: S): boolean;
  /** Whether a value is what it gives, where that is less than what it takes. */
  isBuilt?(value: unknown, shape: S): boolean;
  /** How a value of its kind misses its format or bounds, if it does. */
  mismatch?(value: unknown, shape: S): CodedIssue | undefined;
  /** Looks into a value, as `Inspector.walk` does. */
  walk?(value: unknown, shape: S, depth: number, inspector: Inspector): number;
  /** Builds a value for a shape that has no builder to do it. */
  take?(
    value: unknown,
    shape: S,
    depth: number,
    mode: number,
    session: Session,
  ): unknown;
  /** What text from a form means to it, if anything. */
  fromText?(text: string): unknown;
  /** The JSON data for a built value. */
  encode(value: unknown, shape: S, encoder: Encoder): unknown;
  /** Its keywords in JSON Schema 2020-12. */
  keywords(shape: S, writer: Writer): Schema;
}

/** The code for checks, and for the constraints of a string or a number. */
export interface Limits extends Required<Pick<Rules, "mismatch">> {
  keywords(shape: Shape): Schema;
  issuesOfCheck(check: ShapeCheck, built: unknown): readonly CodedIssue[];
}

/** What each description of one kind starts with. */
export interface ShapeKind<Kind> {
  /** Its name. */
  readonly kind: Kind;
  /** The code for it. */
  readonly rules: unknown;
}

/** A kind of leaf that a dry run can check without making its value. */
export interface ConvertedKind<Kind, T> extends ShapeKind<Kind> {
  /** Gives a fresh value, in a dry run the input, or `undefined` for a misfit. */
  readonly build: (
    value: unknown,
    depth: number,
    mode?: number,
  ) => T | undefined;
}

/** The rules for descriptions that bring none, by the name of their kind, and their `limits`. */
export const defaultRules: Record<string, unknown> = {};

/** The rules of a shape's kind, unless that is one of the common kinds. */
export function rulesOf(shape: Shape): Rules | undefined {
  return (shape.rules ?? defaultRules[shape.kind]) as Rules | undefined;
}

export function limitsOf(shape: Shape): Limits | undefined {
  return (shape.limits ?? defaultRules["limits"]) as Limits | undefined;
}

/** Builds a value by the rules of its kind, or else by its builder. */
export function take(
  value: unknown,
  shape: Shape,
  depth: number,
  mode: number,
  session: Session,
): unknown {
  const rule = rulesOf(shape)?.take;
  return rule
    ? rule(value, shape, depth, mode, session)
    : shape.build?.(value, depth, mode);
}
