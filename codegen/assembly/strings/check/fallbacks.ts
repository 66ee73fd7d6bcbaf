// What can be settled only once every locale's texts are known.

import { translationChain } from "../../../../resources/strings/locale_tags.ts";
import type { Diagnostics } from "../../../base/diagnostics.ts";
import type { Catalog, CheckedString, ParsedText } from "../model.ts";
import { allParts, literalOf, type Part } from "../parts.ts";
import { badLink } from "../syntax/dialect.ts";
import { reportFault } from "./translations.ts";

/** A string's text in the first of some locales that has one, or the neutral one. */
export function textIn(
  { translations, neutral }: CheckedString,
  chain: readonly string[],
): ParsedText {
  const locale = chain.find((tag) => translations.has(tag));
  return locale === undefined ? neutral : translations.get(locale)!;
}

/** Drops each translation whose links lead back to it. */
export function breakCircles(
  { strings, locales, defaultLocale, options }: Catalog,
  diagnostics: Diagnostics,
): void {
  if (options.syntax !== "i18next" && options.syntax !== "vue-i18n") return;
  const byKey = new Map(strings.map((string) => [string.key, string]));
  for (const locale of locales.keys()) {
    const chain = translationChain(locale, defaultLocale);
    const targetsOf = (string: CheckedString) =>
      allParts(textIn(string, chain).parts).flatMap((part) => {
        if (typeof part === "string" || part.type !== "link") return [];
        const target = byKey.get(literalOf(part.key)!);
        const isOtherForm = target === string && part.args.has("count");
        return target && !isOtherForm ? [target] : [];
      });
    for (const string of strings) {
      const text = string.translations.get(locale);
      if (!text || text.parts.every((part) => typeof part === "string")) {
        continue;
      }
      const reached = new Set(targetsOf(string));
      for (const each of reached) {
        targetsOf(each).forEach((next) => reached.add(next));
      }
      if (!reached.has(string)) continue;
      string.translations.delete(locale);
      const error = badLink(text, "it leads back to this text");
      reportFault(error, string, locale, options, diagnostics);
    }
  }
}

/** Gives each choice that can fit no case the text of the next locale. */
export function fillFallbacks(
  { strings, locales, defaultLocale }: Catalog,
): void {
  for (const locale of locales.keys()) {
    const chain = translationChain(locale, defaultLocale);
    for (const string of strings) {
      const filled = (text: ParsedText, depth: number): ParsedText => {
        if (!text.parts.some(isChoice)) return text;
        const rest = chain.slice(depth + 1);
        const at = rest.findIndex((tag) => string.translations.has(tag));
        const next = () =>
          at < 0
            ? string.neutral
            : filled(textIn(string, rest), depth + 1 + at);
        return { ...text, parts: withFallback(text.parts, next) };
      };
      const { translations, variants } = string;
      const text = translations.get(locale);
      if (text) translations.set(locale, filled(text, 0));
      const own = variants.get(locale);
      if (own) variants.set(locale, own.map((variant) => filled(variant, 0)));
    }
  }
}

function isChoice(part: Part): boolean {
  return typeof part !== "string" && part.type === "choice";
}

function withFallback(
  parts: readonly Part[],
  next: () => ParsedText,
): readonly Part[] {
  if (!parts.some(isChoice)) return parts;
  return parts.map((part) =>
    typeof part === "string" || part.type !== "choice" ? part : {
      ...part,
      cases: part.cases.map(({ when, parts }) => ({
        when,
        parts: withFallback(parts, next),
      })),
      otherwise: part.otherwise
        ? withFallback(part.otherwise, next)
        : next().parts,
    }
  );
}
