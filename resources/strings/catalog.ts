import type { StringArguments } from "./arguments.ts";
import { createCulture, type StringCulture } from "./culture.ts";
import { getLocale } from "./locale.ts";
import { canonicalLocale, fallbackChain } from "./locale_tags.ts";

// Locales come from requests, so the tables kept for them must have a bound.
const MOST_TABLES = 256;

/**
 * One locale's compiled texts: strings, functions and groups of them. A union
 * of those would not admit a text named `toString`.
 */
export type StringTexts = Readonly<Record<string, unknown>>;

/** What generated code makes a {@linkcode StringCatalog} from. */
export interface StringCatalogSource {
  /** The language of the neutral texts. */
  readonly defaultLocale: string;
  /** The currency for every locale, in place of each one's own. */
  readonly currency?: string;
  /** Lists each key with its place in the table and its placeholders, unless those count from 0. */
  readonly keys: () => [key: string, path: string[], names?: string[]][];
  /** Builds every text. */
  readonly neutral: (culture: StringCulture) => StringTexts;
  /** Builds the texts that each locale has, by canonical tag. */
  readonly translations: Readonly<
    Record<string, (culture: StringCulture) => StringTexts>
  >;
}

/**
 * Stands behind the generated `Strings`, `stringsFor` and `lookupString`. Only
 * generated code needs it.
 *
 * @example
 * ```ts
 * import { StringCatalog } from "@talaria/kit/resources";
 * import { assertEquals } from "@std/assert";
 *
 * const catalog = new StringCatalog<{ yes: string }>({
 *   defaultLocale: "en",
 *   keys: () => [["yes", ["yes"]]],
 *   neutral: () => ({ yes: "Yes" }),
 *   translations: { de: () => ({ yes: "Ja" }) },
 * });
 * assertEquals(catalog.tableFor("de-AT").yes, "Ja");
 * ```
 */
export class StringCatalog<Table> {
  readonly #source: StringCatalogSource;
  readonly #tables = new Map<string, Table>();
  #keys: Map<string, [string[], string[] | undefined]> | undefined;
  #current: Table | undefined;
  #currentLocale: string | undefined | null = null;

  /** Builds nothing yet. */
  constructor(source: StringCatalogSource) {
    this.#source = source;
  }

  /** The table for the locale that `setLocale` set. */
  get current(): Table {
    const locale = getLocale();
    if (locale !== this.#currentLocale) {
      this.#current = this.tableFor(locale ?? this.#source.defaultLocale);
      this.#currentLocale = locale;
    }
    return this.#current!;
  }

  /** The table for a locale. Text that is no language tag gives the default one. */
  tableFor(locale: string): Table {
    return this.#tables.get(locale) ?? this.#addTable(locale);
  }

  /** The text of a key, or `undefined` where there is no such key. */
  lookup(
    key: string,
    args: StringArguments = [],
    locale?: string,
  ): string | undefined {
    this.#keys ??= new Map(
      this.#source.keys().map(([key, path, names]) => [key, [path, names]]),
    );
    const entry = this.#keys.get(key);
    if (!entry) return undefined;
    const [path, names] = entry;
    let text: unknown = locale === undefined
      ? this.current
      : this.tableFor(locale);
    for (const name of path) text = (text as StringTexts)[name];
    if (typeof text !== "function") return text as string;
    if (Array.isArray(args)) return text(...args);
    const named = new Map(Object.entries(args));
    const order = names ??
      Array.from({ length: text.length }, (_, index) => `${index}`);
    return text(...order.map((name) => named.get(name)));
  }

  #addTable(locale: string): Table {
    const { defaultLocale } = this.#source;
    // The default needs no `Intl`, which is slow to start.
    const tag = locale === defaultLocale ? locale : canonicalLocale(locale);
    if (tag === undefined) return this.tableFor(defaultLocale);
    const table = tag === locale ? this.#build(tag) : this.tableFor(tag);
    if (this.#tables.size >= MOST_TABLES) {
      this.#tables.delete(this.#tables.keys().next().value!);
    }
    this.#tables.set(locale, table);
    return table;
  }

  #build(tag: string): Table {
    const { defaultLocale, currency, neutral, translations } = this.#source;
    const chain = tag === defaultLocale ? [tag] : fallbackChain(tag);
    // Where the neutral texts are pt-BR, those of pt must not replace them.
    const end = chain.indexOf(defaultLocale) + 1 || chain.length;
    const culture = createCulture(tag, defaultLocale, currency);
    const layers = chain.slice(0, end)
      .filter((locale) => Object.hasOwn(translations, locale))
      .map((locale) => translations[locale]!(culture));
    return overlay(neutral(culture), layers) as Table;
  }
}

/** A frozen copy of the neutral texts, each from the first layer that has it. */
function overlay(neutral: StringTexts, layers: StringTexts[]): StringTexts {
  const members = Object.entries(neutral).map(([name, member]) => {
    const found = layers.filter((layer) => Object.hasOwn(layer, name))
      .map((layer) => layer[name]);
    return typeof member === "object"
      ? [name, overlay(member as StringTexts, found as StringTexts[])]
      : [name, found[0] ?? member];
  });
  return Object.freeze(Object.fromEntries(members));
}
