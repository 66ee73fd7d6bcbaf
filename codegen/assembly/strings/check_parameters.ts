import type { Diagnostics } from "../../base/diagnostics.ts";
import {
  type ArgumentKind,
  type CheckedString,
  isIndex,
  type Parameter,
  type ParsedText,
  placeholdersOf,
} from "./model.ts";

// As machine translation leaves them.
const SPACED_PLACEHOLDER = /\{\s+(\p{ID_Continue}+)\s*(?:[,:][^{}]*)?\}/gu;

const NARROWNESS: Record<ArgumentKind, number> = {
  any: 0,
  numberOrDate: 1,
  number: 2,
  date: 2,
};

/** The parameters of a neutral text: indexes by number, names as they appear. */
export function parametersOf(
  text: ParsedText,
  diagnostics: Diagnostics,
): Parameter[] {
  const parameters: Parameter[] = [];
  merge(parameters, text, false, diagnostics);
  return parameters;
}

/** Fits a translation in, and gives its placeholders that the neutral text lacks. */
export function addParameters(
  { parameters }: CheckedString,
  translation: ParsedText,
  diagnostics: Diagnostics,
): string[] {
  return merge(parameters, translation, true, diagnostics)
    .filter(({ isOptional }) => isOptional).map(({ name }) => name);
}

/** Reports a translation whose `{ name }` was meant as the placeholder `{name}`. */
export function checkSpacedPlaceholders(
  { parameters }: CheckedString,
  { key, parts, place }: ParsedText,
  diagnostics: Diagnostics,
): void {
  const used = new Set(placeholdersOf(parts).map(({ name }) => name));
  const lacking = parameters.filter(({ name }) => !used.has(name));
  if (lacking.length === 0) return;
  const literals = parts.filter((part) => typeof part === "string").join("");
  for (const [token, spaced] of literals.matchAll(SPACED_PLACEHOLDER)) {
    if (!lacking.some(({ name }) => name === spaced)) continue;
    diagnostics.warn(place, {
      code: "strings-spaced-placeholder",
      message:
        `Cannot fill ${token} in "${key}": with a space before its name, it is text`,
      hint: "Remove the spaces.",
    });
  }
}

/** Adds and narrows parameters, and gives those that the text uses. */
function merge(
  parameters: Parameter[],
  { key, parts, place }: ParsedText,
  isOptional: boolean,
  diagnostics: Diagnostics,
): Parameter[] {
  const placeholders = placeholdersOf(parts);
  if (placeholders.length === 0) return [];
  const names = [...parameters, ...placeholders].map(({ name }) => name);
  const index = names.find(isIndex);
  const named = names.find((name) => !isIndex(name));
  if (index !== undefined && named !== undefined) {
    diagnostics.error(place, {
      code: "strings-mixed-placeholders",
      message:
        `Cannot give "${key}" parameters: it mixes the indexed {${index}} with the named {${named}}`,
      hint:
        "Use only indexes or only names, in every locale. For literal braces, write {{ and }}.",
    });
    return [];
  }
  if (index !== undefined) {
    placeholders.sort((left, right) => Number(left.name) - Number(right.name));
  }

  const byName = new Map(parameters.map((known) => [known.name, known]));
  const used = new Set<Parameter>();
  for (const { name, kind } of placeholders) {
    const parameter = byName.get(name) ?? { name, kind, isOptional };
    if (!byName.has(name)) parameters.push(parameter);
    byName.set(name, parameter);
    used.add(parameter);
    const narrowing = NARROWNESS[kind] - NARROWNESS[parameter.kind];
    if (narrowing > 0) parameter.kind = kind;
    else if (narrowing === 0 && kind !== parameter.kind) {
      diagnostics.error(place, {
        code: "strings-conflicting-formats",
        message:
          `Cannot give {${name}} in "${key}" a type: it is formatted both as a number and as a date`,
        hint: "Use one kind of format for it, in every locale.",
      });
    }
  }
  return [...used];
}
