import { parse, type ParseError } from "jsonc-parser";
import type ts from "typescript";
import type { Diagnostics } from "../../base/diagnostics.ts";
import type { DocTag, UserProgram } from "../../program/mod.ts";
import { alternativesOf, flawOf, type Model } from "../model.ts";

/** One valid constraint in a doc comment. */
export interface Constraint {
  readonly tag: DocTag;
  readonly value: number | RegExp | true;
}

const NUMBERS = { kinds: ["number", "bigint"], noun: "numbers and bigints" };
const STRINGS = { kinds: ["string"], noun: "strings" };
const LISTS = {
  kinds: ["array", "tuple", "set", "map", "bytes"],
  noun: "arrays, tuples, sets, maps and bytes",
};
const TARGETS = new Map([
  ["minimum", NUMBERS],
  ["maximum", NUMBERS],
  ["integer", NUMBERS],
  ["minLength", STRINGS],
  ["maxLength", STRINGS],
  ["pattern", STRINGS],
  ["minItems", LISTS],
  ["maxItems", LISTS],
]);

// Tags that other tools check, and ours in another case, would pass for checked.
const LOOKALIKES =
  /^(?:(?:exclusive)?(?:min|max)(?:imum|length|items|properties)?|int(?:eger)?|pattern|multipleOf|uniqueItems)$/i;

/** Reads the constraints in doc comments. Mistakes count only in the user's own files. */
export class Constraints {
  readonly #program: UserProgram;
  readonly #diagnostics: Diagnostics;
  readonly #found = new Map<ts.Node, Constraint[]>();

  constructor(program: UserProgram, diagnostics: Diagnostics) {
    this.#program = program;
    this.#diagnostics = diagnostics;
  }

  of(declaration: ts.Node): Constraint[] {
    let found = this.#found.get(declaration);
    if (found) return found;
    found = this.#program.tagsOf(declaration).flatMap((tag) => {
      const value = TARGETS.has(tag.name)
        ? this.#valueOf(tag)
        : this.#warnOfLookalike(tag);
      return value === undefined ? [] : [{ tag, value }];
    });
    this.#found.set(declaration, found);
    return found;
  }

  /** Reports the constraints that mean nothing for a model, or that nothing can meet. */
  verify(constraints: readonly Constraint[], model: Model): void {
    const members = alternativesOf(model);
    for (const { tag } of members.some(flawOf) ? [] : constraints) {
      const { kinds, noun } = TARGETS.get(tag.name)!;
      const bounded = members.filter(({ kind }) => kinds.includes(kind));
      if (bounded.length === 0) {
        this.#report(
          tag,
          `it applies only to ${noun}`,
          "Remove it. To constrain the items of an array, give them a type alias with the tag.",
        );
      } else if (
        tag.name.startsWith("min") &&
        bounded.some(({ min = -Infinity, max = Infinity }) => min > max)
      ) {
        this.#report(
          tag,
          "it is above the upper bound",
          "Correct one of the two.",
        );
      }
    }
  }

  #valueOf(tag: DocTag): Constraint["value"] | undefined {
    const { name, text } = tag;
    if (name === "integer") return true;
    if (name === "pattern") {
      try {
        if (text !== "") return new RegExp(text, "u");
        return this.#report(
          tag,
          "it has no pattern",
          "Write one on the tag's line.",
        );
      } catch (error) {
        return this.#report(
          tag,
          (error as Error).message,
          "Write a regular expression that is valid with the u flag, without slashes around it.",
        );
      }
    }
    // Words may follow the number, as in `@minimum 1 second`.
    const [word] = text.split(/\s/);
    const value = word === "" ? NaN : Number(word.replaceAll("_", ""));
    const isCount = TARGETS.get(name) !== NUMBERS;
    if (
      isCount ? Number.isInteger(value) && value >= 0 : Number.isFinite(value)
    ) {
      return value;
    }
    const wanted = isCount ? "a whole number from 0" : "a number";
    return this.#report(
      tag,
      `"${text}" is not ${wanted}`,
      `Write ${wanted} after the tag.`,
    );
  }

  #warnOfLookalike({ name, node }: DocTag): undefined {
    if (!LOOKALIKES.test(name) || !this.#program.isLocal(node)) return;
    this.#diagnostics.warn(this.#program.placeOf(node), {
      code: "shape-constraint-unknown",
      message: `The factory does not check @${name}`,
      hint: `Use one of @${[...TARGETS.keys()].join(", @")}.`,
    });
  }

  #report({ name, node }: DocTag, cause: string, hint: string): undefined {
    if (!this.#program.isLocal(node)) return;
    this.#diagnostics.error(this.#program.placeOf(node), {
      code: "shape-constraint-invalid",
      message: `Cannot use @${name}: ${cause}`,
      hint,
    });
  }
}

/** Narrows a new model by those constraints that apply to its kind. */
export function constrain<M extends Model>(
  model: M,
  constraints: readonly Constraint[],
): M {
  for (const { tag: { name, text }, value } of constraints) {
    if (!TARGETS.get(name)!.kinds.includes(model.kind)) continue;
    if (value instanceof RegExp) {
      if (model.kind === "string") (model.patterns ??= []).push(value);
    } else if (value === true) {
      if (model.kind === "number") model.integer = true;
    } else {
      const isMin = name.startsWith("min");
      const bound = model.kind === "bigint"
        ? bigBound(text, value, isMin)
        : value;
      if (isMin && bound > (model.min ?? -Infinity)) model.min = bound;
      if (!isMin && bound < (model.max ?? Infinity)) model.max = bound;
    }
  }
  return model;
}

function bigBound(text: string, value: number, isMin: boolean): bigint {
  // The digits, where there are only digits: a number has lost some past 2^53.
  const digits = /^-?[\d_]+(?!\S)/.exec(text)?.[0].replaceAll("_", "");
  return BigInt(digits ?? (isMin ? Math.ceil(value) : Math.floor(value)));
}

/** The input that a `@default` stands for: JSON, an enum's member, or else bare text. */
export function defaultValueOf(
  { checker, ts }: UserProgram,
  tag: DocTag,
  type: ts.Type,
  model: Model,
): unknown {
  const unfenced = (text: string) => text.replace(/^`([^]*)`$/, "$1");
  const text = unfenced(tag.text);
  const kinds = alternativesOf(model).map(({ kind }) => kind);
  if (
    kinds.includes("bigint") && !kinds.includes("number") &&
    /^-?\d+n?$/.test(text)
  ) {
    return text.replace("n", "");
  }
  for (const candidate of [unfenced(tag.fullText), text]) {
    const errors: ParseError[] = [];
    const value = parse(candidate, errors, { allowTrailingComma: true });
    if (errors.length === 0) return value;
  }
  if (text === "undefined") return undefined;
  const member = (type.isUnion() ? type.types : [type]).find((each) =>
    each.flags & ts.TypeFlags.EnumLiteral &&
    text.split(".").at(-1) === each.symbol.name
  );
  return member
    ? checker.getConstantValue(member.symbol.valueDeclaration as ts.EnumMember)
    : text.replace(/^'(.*)'$/, "$1");
}
