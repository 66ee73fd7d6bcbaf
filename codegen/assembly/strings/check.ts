import { compareText } from "../../base/paths.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import {
  addParameters,
  checkSpacedPlaceholders,
  parametersOf,
} from "./check_parameters.ts";
import { describePlace, firstFew } from "./describe.ts";
import type {
  Catalog,
  CheckedString,
  ParsedText,
  StringSet,
  TextFile,
} from "./model.ts";

/** Merges the sets into one list of keys, each with its texts and parameters. */
export function checkStrings(
  context: GeneratorContext,
  sets: readonly StringSet[],
): Pick<Catalog, "strings" | "locales"> {
  const strings = new Map<string, CheckedString>();
  const locales = new Map<string, string>();
  for (const { neutral, translations } of sets) {
    const own = new Map<string, CheckedString>();
    for (const text of neutral.texts) {
      const { key } = text;
      const string = {
        neutral: text,
        translations: new Map(),
        parameters: parametersOf(text, context.diagnostics),
      };
      own.set(key, string);
      const first = strings.get(key);
      if (first) reportDuplicate(context, text, first.neutral);
      else strings.set(key, string);
    }
    for (const file of translations) {
      addTranslations(context, own, file);
      if (!locales.has(file.locale)) locales.set(file.locale, file.path);
    }
  }
  return {
    strings: [...strings.values()],
    locales: new Map([...locales].sort(([a], [b]) => compareText(a, b))),
  };
}

function addTranslations(
  context: GeneratorContext,
  strings: ReadonlyMap<string, CheckedString>,
  { locale, texts }: TextFile,
): void {
  const { diagnostics } = context;
  const unknown: ParsedText[] = [];
  const extended: ParsedText[] = [];
  const extras: string[] = [];
  for (const text of texts) {
    const string = strings.get(text.key);
    const first = string?.translations.get(locale);
    if (!string) unknown.push(text);
    else if (first) reportDuplicate(context, text, first);
    else {
      string.translations.set(locale, text);
      checkSpacedPlaceholders(string, text, diagnostics);
      for (const name of addParameters(string, text, diagnostics)) {
        extended.push(text);
        extras.push(`{${name}} in "${text.key}"`);
      }
    }
  }
  if (unknown.length > 0) {
    diagnostics.warn(unknown[0].place, {
      code: "strings-unknown-key",
      message: `Cannot use every translation: the neutral file lacks ${
        firstFew(unknown.map(({ key }) => `"${key}"`))
      }`,
      hint: "Add each key to the neutral file, or remove it here.",
    });
  }
  if (extended.length > 0) {
    diagnostics.warn(extended[0].place, {
      code: "strings-extra-placeholder",
      message: `Cannot require every argument: the neutral text lacks ${
        firstFew(extras)
      }`,
      hint:
        "Each is an optional argument, empty when left out. Correct those that are misspelt.",
    });
  }
}

function reportDuplicate(
  context: GeneratorContext,
  { key, place }: ParsedText,
  first: ParsedText,
): void {
  context.diagnostics.error(place, {
    code: "strings-duplicate-key",
    message: `Cannot add "${key}" from ${
      describePlace(context, place)
    }: it is also in ${describePlace(context, first.place)}`,
    hint:
      "Rename or remove one of the two. A translation's file name needs a known locale, as in App.de.resx.",
  });
}
