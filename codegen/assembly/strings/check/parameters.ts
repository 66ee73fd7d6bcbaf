// Turns a text's uses of arguments into parameters, and fits translations to them.

import { type Diagnostics, InputError } from "../../../base/diagnostics.ts";
import type { ParsedText } from "../model.ts";
import {
  allParts,
  type ArgumentKind,
  isIndex,
  type Use,
  usesOf,
} from "../parts.ts";

// As machine translation leaves them, and as ICU reads `l'{item}`.
const PLACEHOLDER_AS_TEXT = /\{\s*(\p{ID_Continue}+)\s*(?:[,:][^{}]*)?\}/gu;

// Past this, a number in braces is no position worth keeping the places before.
const MOST_POSITIONS = 32;

const WIDER_KINDS: Record<ArgumentKind, readonly ArgumentKind[]> = {
  unknown: [],
  any: ["unknown"],
  numberOrDate: ["unknown", "any"],
  number: ["unknown", "any", "numberOrDate"],
  date: ["unknown", "any", "numberOrDate"],
  list: ["unknown", "any"],
  flag: ["unknown", "any"],
};

/** The parameters of a neutral text, which alone decides them under a syntax. */
export function parametersOf(text: ParsedText): Use[] {
  const uses = merge(text, [], usesOf(text.parts));
  const isIndexed = uses.every(({ name }) => isIndex(name));
  const placed = new Map<number, Use>();
  const others: Use[] = [];
  for (const use of uses) {
    const position = use.position ?? (isIndexed ? Number(use.name) : Infinity);
    if (position >= MOST_POSITIONS || placed.has(position)) others.push(use);
    else placed.set(position, { ...use, position });
  }
  others.sort((left, right) =>
    Number(!!left.isOptional) - Number(!!right.isOptional)
  );
  // Among `{0_name}`, plain names take the places that are left.
  const fillsGaps = [...placed.values()].some(({ alias }) => alias);
  const inPlace = Array.from(
    { length: Math.max(-1, ...placed.keys()) + 1 },
    (_, position): Use =>
      placed.get(position) ?? (fillsGaps ? others.shift() : undefined) ??
        { name: `${position}`, kind: "any", position, isOptional: true },
  );
  return [...inPlace, ...others];
}

/** Throws where a translation needs what the parameters cannot give. */
export function checkFit(parameters: readonly Use[], text: ParsedText): void {
  const uses = usesOf(text.parts);
  const extra = uses.find((use) =>
    !parameters.some(({ name }) => name === use.name)
  );
  if (!extra) return void merge(text, parameters, uses);
  const known = parameters.map(({ name }) => name).join(", ");
  throw InputError.at(text.place, {
    code: "strings-extra-placeholder",
    message:
      `Cannot fill ${extra.name} in "${text.key}": the neutral text has ${
        known === "" ? "no argument" : `only ${known}`
      }`,
    hint: "Correct the name, or use the argument in the neutral text too.",
  });
}

/**
 * Without a syntax, every text adds to the parameters and narrows them: indexes
 * by number, names as they appear. What a translation adds is optional.
 */
export function extendParameters(
  parameters: readonly Use[] | undefined,
  text: ParsedText,
): readonly Use[] {
  const uses = usesOf(text.parts);
  if (uses.length === 0) return parameters ?? [];
  const names = [...parameters ?? [], ...uses].map(({ name }) => name);
  const index = names.find(isIndex);
  const named = names.find((name) => !isIndex(name));
  if (index !== undefined && named !== undefined) {
    throw InputError.at(text.place, {
      code: "strings-mixed-placeholders",
      message:
        `Cannot give "${text.key}" parameters: it mixes the indexed {${index}} with the named {${named}}`,
      hint:
        'Use only indexes or only names, or set talaria.strings.syntax to "icu" or "dotnet". For literal braces, write {{ and }}.',
    });
  }
  if (index !== undefined) {
    uses.sort((left, right) => Number(left.name) - Number(right.name));
  }
  const isOptional = parameters !== undefined;
  return merge(
    text,
    parameters ?? [],
    uses.map(({ name, kind }) => ({ name, kind, isOptional })),
  );
}

/** Warns of a translation whose `{ name }` or `'{name}` was meant as a placeholder. */
export function checkPlaceholdersAsText(
  parameters: readonly Use[],
  { key, parts, place, text }: ParsedText,
  diagnostics: Diagnostics,
): void {
  if (parameters.length === 0) return;
  const used = new Set(usesOf(parts).map(({ name }) => name));
  const lacking = parameters.filter(({ name }) => !used.has(name));
  if (lacking.length === 0) return;
  const literals = allParts(parts).filter((part) => typeof part === "string");
  for (const [token, name] of literals.join("").matchAll(PLACEHOLDER_AS_TEXT)) {
    const isQuoted = text.includes(`'${token}`);
    if (!lacking.some((use) => use.name === name)) continue;
    if (!isQuoted && !/^\{\s/.test(token)) continue;
    diagnostics.warn(place, {
      code: "strings-spaced-placeholder",
      message: `Cannot fill ${token} in "${key}": with ${
        isQuoted ? "an apostrophe before it" : "a space before its name"
      }, it is text`,
      hint: isQuoted
        ? "Write the apostrophe as '' or ’."
        : "Remove the spaces.",
    });
  }
}

/** One use for each name, of the narrowest kind. */
function merge(
  { key, place }: ParsedText,
  known: readonly Use[],
  uses: readonly Use[],
): Use[] {
  const byName = new Map<string, Use>();
  for (const use of [...known, ...uses]) {
    const { name } = use;
    const first = byName.get(name) ?? use;
    const kind = WIDER_KINDS[use.kind].includes(first.kind)
      ? use.kind
      : first.kind;
    if (kind !== use.kind && !WIDER_KINDS[kind].includes(use.kind)) {
      throw InputError.at(place, {
        code: "strings-conflicting-formats",
        message:
          `Cannot give {${name}} in "${key}" a type: it is formatted both as a ${kind} and as a ${use.kind}`,
        hint: "Use one kind of format for it, in every locale.",
      });
    }
    byName.set(name, {
      name,
      kind,
      isOptional: first.isOptional && use.isOptional,
      position: first.position ?? use.position,
      alias: first.alias ?? use.alias,
    });
  }
  return [...byName.values()];
}
