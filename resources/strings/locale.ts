import {
  canonicalLocale,
  fallbackChain,
  writtenLanguage,
} from "./locale_tags.ts";

// Browsers send a handful; the rest of an endless header is not worth the work.
const MOST_PREFERENCES = 32;

let current: string | undefined;
const listeners = new Set<() => void>();

/**
 * Sets the locale of the generated `Strings`, for the whole app. `undefined`
 * goes back to the default locale. A server uses `stringsFor` instead.
 *
 * @example
 * ```ts
 * import { getLocale, setLocale } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * setLocale("pt_br");
 * assertEquals(getLocale(), "pt-BR");
 * setLocale(undefined);
 * ```
 *
 * @throws {RangeError} For text that is no language tag.
 */
export function setLocale(locale: string | undefined): void {
  const canonical = locale === undefined ? undefined : canonicalLocale(locale);
  if (locale !== undefined && canonical === undefined) {
    throw new RangeError(
      `Cannot set the locale: "${locale}" is no language tag, such as "de-AT"`,
    );
  }
  if (canonical === current) return;
  current = canonical;
  for (const listener of listeners) listener();
}

/** Calls a function whenever the locale changes. */
export function onLocale(listener: () => void): void {
  listeners.add(listener);
}

/**
 * The locale that {@linkcode setLocale} set, or `undefined` while the default applies.
 *
 * @example
 * ```ts
 * import { getLocale } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(getLocale(), undefined);
 * ```
 */
export function getLocale(): string | undefined {
  return current;
}

/**
 * Picks the available locale that suits an `Accept-Language` header, or a list
 * such as `navigator.languages`. Where none suits, it gives the first available.
 *
 * @example
 * ```ts
 * import { negotiateLocale } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * const available = ["en", "de", "zh-Hant"] as const;
 * assertEquals(negotiateLocale("fr, de-AT;q=0.8, en;q=0.5", available), "de");
 * assertEquals(negotiateLocale(["zh-TW"], available), "zh-Hant");
 * assertEquals(negotiateLocale(null, available), "en");
 * ```
 */
export function negotiateLocale<Locale extends string>(
  accepted: string | readonly string[] | null | undefined,
  available: readonly Locale[],
): Locale {
  if (available.length === 0) {
    throw new RangeError("Cannot pick a locale: none is available");
  }
  const preferences = parsePreferences(String(accepted ?? ""));
  const offers = new Map(
    available.map((locale) => [locale.toLowerCase(), locale]),
  );
  for (const { range, weight } of preferences) {
    if (weight === 0) offers.delete(range);
  }
  for (const { range, weight } of preferences) {
    if (weight === 0 || range === "*") break;
    const match = bestOffer(range, offers);
    if (match !== undefined) return match;
  }
  return [...offers.values()][0] ?? available[0]!;
}

function parsePreferences(header: string): { range: string; weight: number }[] {
  return header.toLowerCase().split(",", MOST_PREFERENCES)
    .map((item) => {
      const [range = "", weight = "1"] = item.split(/;[^=;]*=?/, 2);
      return { range: range.trim(), weight: parseFloat(weight) };
    })
    .filter(({ weight }) => weight >= 0)
    .sort((left, right) => right.weight - left.weight);
}

function bestOffer<Locale>(
  range: string,
  offers: ReadonlyMap<string, Locale>,
): Locale | undefined {
  const tag = canonicalLocale(range);
  if (tag === undefined) return undefined;
  const parent = fallbackChain(tag).find((tag) =>
    offers.has(tag.toLowerCase())
  );
  if (parent) return offers.get(parent.toLowerCase());

  // Another region's texts beat another language's: `pt` takes `pt-BR`.
  const language = writtenLanguage(tag);
  const siblings = [...offers.keys()].filter((name) => {
    const offered = name.startsWith(range.slice(0, 2)) && canonicalLocale(name);
    return offered && writtenLanguage(offered) === language;
  });
  const { region } = new Intl.Locale(tag).maximize();
  const likeliest = siblings.find((name) =>
    name.endsWith(`-${region}`.toLowerCase())
  );
  return offers.get(likeliest ?? siblings[0] ?? "");
}
