// .NET's formats. They are large, so only a catalog whose texts have any loads them.

import { isNumber } from "./culture.ts";
import { isDate } from "./date_fields.ts";
import { dateFormatter, defaultDateFormatter } from "./date_format.ts";
import { memoize, once } from "./memoize.ts";
import { defaultNumberFormatter, numberFormatter } from "./number_format.ts";
import { NumberSymbols } from "./number_symbols.ts";

/** Makes the function that applies a .NET format in the first known of some locales. */
export function compositeFormatter(
  locales: string[],
  currency: () => string,
): (value: unknown, format: string) => string {
  const symbols = once(() => new NumberSymbols(locales, currency));
  const numbers = memoize((format: string) =>
    numberFormatter(format, symbols())
  );
  const dates = memoize((format: string) => dateFormatter(format, locales));
  return (value, format) => {
    if (isNumber(value)) return numbers(format)(value);
    return isDate(value) ? dates(format)(value) : String(value ?? "");
  };
}

/** The same for texts that name no format, as `{0}` does. */
export function plainFormatter(
  locales: string[],
  currency: () => string,
): (value: unknown) => string {
  const numbers = once(() =>
    defaultNumberFormatter(new NumberSymbols(locales, currency))
  );
  const dates = defaultDateFormatter(locales);
  return (value) => {
    if (isNumber(value)) return numbers()(value);
    return isDate(value) ? dates(value) : String(value ?? "");
  };
}
