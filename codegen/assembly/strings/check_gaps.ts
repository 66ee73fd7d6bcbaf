import {
  fallbackChain,
  writtenLanguage,
} from "../../../resources/strings/locale_tags.ts";
import { startOf } from "../../base/diagnostics.ts";
import { counted } from "../../base/wording.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import { firstFew } from "./describe.ts";
import type { Catalog } from "./model.ts";

// More locales with gaps than this share one line of the summary.
const MOST_LINES = 5;

/** Finds the strings that fall back to the neutral text, and gives the summary. */
export function checkGaps(
  { diagnostics }: GeneratorContext,
  { defaultLocale, locales, strings }: Catalog,
  requireComplete: boolean,
): string[] {
  const gaps = [...locales].flatMap(([locale, path]) => {
    // en-GB holds only what differs from neutral English.
    if (writtenLanguage(locale) === writtenLanguage(defaultLocale)) return [];
    const chain = fallbackChain(locale);
    const keys = strings
      .filter(({ translations }) => !chain.some((tag) => translations.has(tag)))
      .map(({ neutral }) => neutral.key);
    return keys.length > 0 ? [{ locale, path, keys }] : [];
  });

  for (const { locale, path, keys } of requireComplete ? gaps : []) {
    diagnostics.error(startOf(path), {
      code: "strings-incomplete",
      message: `Cannot accept the locale ${locale}: it lacks ${
        keys.map((key) => `"${key}"`).join(", ")
      }`,
      hint: "Translate them, or turn talaria.strings.requireComplete off.",
    });
  }

  const total = `${counted(strings.length, "string")} in ${
    counted(new Set([defaultLocale, ...locales.keys()]).size, "locale")
  }`;
  if (gaps.length > MOST_LINES) {
    const counts = gaps.map(({ locale, keys }) => `${locale} ${keys.length}`);
    return [total, `untranslated: ${counts.join(", ")}`];
  }
  return [
    total,
    ...gaps.map(({ locale, keys }) =>
      `${locale} lacks ${counted(keys.length, "string")}: ${firstFew(keys)}`
    ),
  ];
}
