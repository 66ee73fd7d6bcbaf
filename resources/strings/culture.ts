import { dateFormatter, intlDateFormatter } from "./date_format.ts";
import { isDate } from "./date_fields.ts";
import { memoize, once } from "./memoize.ts";
import { currencyOf, NumberSymbols } from "./number_symbols.ts";
import { numberFormatter } from "./number_format.ts";

// Plural rules are slow to ask, and most counts are small.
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

/** The culture of a locale. It asks `Intl` only for what is used. */
export function createCulture(
  locale: string,
  defaultLocale: string,
  currency?: string,
): StringCulture {
  // With no locale that it knows, `Intl` would take the machine's.
  const locales = [locale, defaultLocale, "en"];
  const ownCurrency = once(() => currency ?? currencyOf(locale));
  const symbols = once(() => new NumberSymbols(locales, ownCurrency));
  const numbers = memoize((format: string) =>
    numberFormatter(format, symbols())
  );
  const dates = memoize((format: string) => dateFormatter(format, locales));

  function format(value: unknown, format: string): string {
    if (isNumber(value)) return numbers(format)(value);
    return isDate(value) ? dates(format)(value) : String(value ?? "");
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
      return (value) => {
        if (!isNumber(value)) return format(value, "");
        return intl().format(scale ? Number(value) * scale : value);
      };
    },
    date(options) {
      const formatDate = intlDateFormatter(options, locales);
      return (value) => isDate(value) ? formatDate(value) : format(value, "");
    },
    plural(language, type) {
      const rules = once(() =>
        new Intl.PluralRules([language, "en"], { type })
      );
      const select = (count: number) => rules().select(count);
      const selectSmall = memoize(select);
      return (value) => {
        const count = Number(value);
        return Number.isInteger(count) && Math.abs(count) < CACHED_COUNTS
          ? selectSmall(count)
          : select(count);
      };
    },
  };
}

function isNumber(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}
