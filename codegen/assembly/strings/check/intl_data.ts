// Deno ships a part of ICU's data, and formats other locales as English with no word.

import { translationChain } from "../../../../resources/strings/locale_tags.ts";
import { type Diagnostics, startOf } from "../../../base/diagnostics.ts";
import { isPrivate } from "../files/languages.ts";
import type { Catalog, CheckedString } from "../model.ts";
import { allParts, type Part } from "../parts.ts";
import { textIn } from "./fallbacks.ts";

const FORMATS = "number and date formats";
const LISTS = "list formats";
const PLURALS = "plural rules";

/** Warns of each locale whose texts need data that this Deno lacks. */
export function checkIntlData(
  { strings, locales, defaultLocale }: Catalog,
  diagnostics: Diagnostics,
): void {
  const files = new Map(locales).set(
    defaultLocale,
    strings[0].neutral.place.file,
  );
  for (const [locale, path] of files) {
    // Asking `Intl` takes a while, and English is always there.
    if (/^en\b/.test(locale) || isPrivate(locale)) continue;
    const chain = translationChain(locale, defaultLocale);
    const needs = new Map<string, CheckedString>();
    for (const string of strings) {
      if (string.parameters.length === 0) continue;
      for (const part of allParts(textIn(string, chain).parts)) {
        const need = needOf(part, locale);
        if (need && !needs.has(need)) needs.set(need, string);
      }
    }
    const lacking = [...needs].filter(([need]) => !hasData(need, locale));
    if (lacking.length === 0) continue;
    const [[, { key, translations }]] = lacking;
    diagnostics.warn(startOf(translations.get(locale)?.place.file ?? path), {
      code: "strings-no-intl-data",
      message: `Cannot format "${key}" for ${locale}: this Deno has no ${
        lacking.map(([need]) => need).join(" or ")
      } for it`,
      hint:
        "Those of another locale are used, unless the runtime has the data, as Node does, or an Intl polyfill brings it.",
    });
  }
}

function needOf(part: Part, locale: string): string | undefined {
  if (typeof part === "string") return undefined;
  if (part.type === "composite") return part.format && FORMATS;
  if (part.type === "format") {
    if (part.format === "list") return LISTS;
    return /number|date|Time/.test(part.format) ? FORMATS : undefined;
  }
  const isPlural = part.type === "choice" &&
    part.cases.some(({ when }) =>
      when.some((each) => each.test === "category" && each.language === locale)
    );
  return isPlural ? PLURALS : undefined;
}

function hasData(need: string, locale: string): boolean {
  const service = need === FORMATS
    ? Intl.DateTimeFormat
    : need === LISTS
    ? Intl.ListFormat
    : Intl.PluralRules;
  if (service.supportedLocalesOf(locale).length === 0) return false;
  // Some that count as supported have only ICU's root data, whose March is "M03".
  return need !== FORMATS ||
    !/^M\d\d$/.test(
      new Intl.DateTimeFormat(locale, { month: "long" }).format(0),
    );
}
