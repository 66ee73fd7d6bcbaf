import type { TextFormat } from "./arguments.ts";
import { isDate } from "./date_fields.ts";
import { intlDateFormatter } from "./date_format.ts";
import { once } from "./memoize.ts";
import { currencyOf } from "./number_symbols.ts";

// `Intl` is slow to ask, and most counts are small.
const CACHED_COUNTS = 1000;

/** Formats arguments for one locale. Only generated code uses it. */
export interface StringCulture {
  /** Formats a value as `{0}` does. One that is left out gives no text. */
  text(value: unknown): string;
  /** Formats a value with a .NET format, as `{0:N2}` does. */
  format(value: unknown, format: string): string;
  /** Makes the formatter of an ICU `number` argument. */
  number(options: object): (value: unknown) => string;
  /** Makes the formatter of an ICU `date` or `time` argument. */
  date(options: object): (value: unknown) => string;
  /** Makes a function that names a number's plural category in a text's language. */
  plural(
    language: string,
    type: "cardinal" | "ordinal",
  ): (value: unknown) => string;
}

/** All that compiled texts ask of their locale. Only generated code uses it. */
export interface TextCulture extends StringCulture {
  /** Whether a text's first argument holds all of them, by name. */
  isByName(value: unknown): value is Readonly<Record<string, unknown>>;
  /** The same, faster, for a text that needs a second argument and got none. */
  isByNameAlone(
    first: unknown,
    second: unknown,
  ): first is Readonly<Record<string, unknown>>;
  /** The value at a path such as `user.name`. */
  at(args: object, path: string): unknown;
  /** Makes a formatter for a number of `options.unit`, by default days, from now. */
  relativeTime(options: object): (value: unknown) => string;
  /** Makes a formatter for an array. */
  list(options: object): (value: unknown) => string;
  /** Makes a function that changes a text's letter case. */
  letterCase(
    options: { to: "upper" | "lower" | "capitalize" },
  ): (value: unknown) => string;
  /** Makes a function that applies a format of the app's own. */
  own(name: string, options: object): (value: unknown) => unknown;
  /** Makes a function that picks one of so many forms between pipes, by a count. */
  form(language: string, forms: number): (value: unknown) => unknown;
  /** Another text, in this locale or a given one. An unknown key gives itself. */
  link(key: string, args?: object, locale?: string): string;
}

/** What a culture takes from its catalog. */
export interface CultureSettings {
  readonly defaultLocale: string;
  readonly currency?: string | undefined;
  readonly formats?: Readonly<Record<string, TextFormat>> | undefined;
  readonly composite?:
    | ((locales: string[], currency: () => string) => StringCulture["format"])
    | undefined;
  readonly link: TextCulture["link"];
}

/** The culture of a locale. It asks `Intl` only for what is used. */
export function createCulture(
  locale: string,
  { defaultLocale, currency, formats = {}, composite, link }: CultureSettings,
): TextCulture {
  // With no locale that it knows, `Intl` would take the machine's.
  const locales = [locale, defaultLocale, "en"];
  const ownCurrency = once(() => currency ?? currencyOf(locale));
  const format = composite?.(locales, ownCurrency) ?? asText;

  function own(name: string, options: object): (value: unknown) => unknown {
    return (value) => formats[name]!(value as never, locale, { ...options });
  }

  return {
    text(value) {
      if (typeof value === "string") return value;
      // These read the same in every culture.
      if (Number.isSafeInteger(value) && (value as number) >= 0) {
        return `${value}`;
      }
      return format(value, "");
    },
    format,
    number(options: Intl.NumberFormatOptions & { scale?: number }) {
      const intl = once(() =>
        new Intl.NumberFormat(
          locales,
          options.style === "currency"
            ? { currency: ownCurrency(), ...options }
            : options,
        )
      );
      const { scale } = options;
      const formatNumber = cachingCounts((value: number | bigint) =>
        intl().format(scale ? Number(value) * scale : value)
      );
      return (value) =>
        isNumber(value) ? formatNumber(value) : format(value, "");
    },
    date(options) {
      const formatDate = intlDateFormatter(options, locales);
      return (value) => {
        const date = typeof value === "number" ? new Date(value) : value;
        return isDate(date) ? formatDate(date) : format(value, "");
      };
    },
    plural(language, type) {
      const rules = once(() =>
        new Intl.PluralRules([language, "en"], { type })
      );
      const select = cachingCounts((count: number) => rules().select(count));
      return (value) => select(Number(value));
    },
    relativeTime(options: { unit?: Intl.RelativeTimeFormatUnit }) {
      const { unit = "day", ...rest } = options;
      const intl = once(() => new Intl.RelativeTimeFormat(locales, rest));
      return (value) =>
        isNumber(value) ? intl().format(Number(value), unit) : asText(value);
    },
    list(options) {
      const intl = once(() => new Intl.ListFormat(locales, options));
      return (value) =>
        Array.isArray(value) ? intl().format(value.map(asText)) : asText(value);
    },
    letterCase: ({ to }) => (value) => {
      const text = asText(value);
      if (to === "lower") return text.toLowerCase();
      const end = to === "upper" ? text.length : 1;
      return text.slice(0, end).toUpperCase() + text.slice(end);
    },
    own,
    form: (language, forms) => (value) => {
      const count = Number(value ?? 1);
      const { pluralRule } = formats;
      const size = Math.abs(count);
      return pluralRule?.(count as never, language, { forms }) ??
        (forms === 2 ? Number(size !== 1) : size < 2 ? Math.ceil(size) : 2);
    },
    isByName,
    // An engine that inlines this folds it away, and then never builds the object.
    isByNameAlone: (first, second): first is Record<string, unknown> =>
      second === undefined && typeof first === "object" && first !== null,
    at: (args, path) =>
      path.split(".").reduce<unknown>(
        (value, name) => (value as Record<string, unknown>)?.[name],
        args,
      ),
    link,
  };
}

/** Whether a value is one that a number format takes. */
export function isNumber(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

function asText(value: unknown): string {
  return String(value ?? "");
}

function isByName(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  // The first test is there for its speed.
  return value.constructor === Object ||
    !Array.isArray(value) && !isDate(value);
}

function cachingCounts<Count extends number | bigint>(
  compute: (count: Count) => string,
): (count: Count) => string {
  const known: string[] = [];
  return (count) =>
    Number.isInteger(count) && count > 0 && count < CACHED_COUNTS ||
      Object.is(count, 0)
      ? known[count as number] ??= compute(count)
      : compute(count);
}
