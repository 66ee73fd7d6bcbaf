import { once } from "./memoize.ts";

// `Intl` does not tell a region's currency. These start with their region's code.
const OWN_CURRENCIES =
  "AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BHD BIF BMD BND BOB BRL BSD BTN BWP BYN " +
  "BZD CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB FJD FKP GBP GEL " +
  "GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR " +
  "KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR " +
  "MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB " +
  "RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY TTD " +
  "TWD TZS UAH UGX USD UYU UZS VES VND VUV WST YER ZAR ZMW ZWG";

const SHARED_CURRENCIES = {
  EUR:
    "AD AT AX BE BG BL CY DE EA EE ES FI FR GF GP GR HR IC IE IT LT LU LV MC ME MF MQ MT " +
    "NL PM PT RE SI SK SM TF VA XK YT",
  USD: "AS BQ DG EC FM GU IO MH MP PR PW SV TC TL UM VG VI",
  XOF: "BF BJ CI GW ML NE SN TG",
  XAF: "CF CG CM GA GQ TD",
  XCD: "AG AI DM GD KN LC MS VC",
  XCG: "CW SX",
  XPF: "NC PF WF",
  AUD: "CC CX KI NF NR TV",
  NZD: "CK NU PN TK",
  GBP: "GG GS IM JE",
  DKK: "FO GL",
  CHF: "LI",
  ILS: "PS",
  MAD: "EH",
  NOK: "SJ",
};

/** The currency of a locale's region, or of its likeliest one; else XXX, for none. */
export function currencyOf(locale: string): string {
  const { region = "ZZ" } = new Intl.Locale(locale).maximize();
  return Object.entries(SHARED_CURRENCIES)
    .find(([, regions]) => regions.includes(region))?.[0] ??
    OWN_CURRENCIES.split(" ").find((code) => code.startsWith(region)) ?? "XXX";
}

/** How a culture writes a plain number, a percentage or an amount of money. */
export interface NumberStyle {
  readonly decimal: string;
  /** The usual number of decimals. */
  readonly decimals: number;
  /** The separator that follows a digit with this many whole digits after it, if any. */
  separatorAt(position: number): string;
  /** Puts the sign and symbol around the digits. */
  wrap(digits: string, isNegative: boolean): string;
}

/** A culture's ways with numbers, taken from `Intl`. Digits are always 0 to 9, as in .NET. */
export class NumberSymbols {
  readonly plain: NumberStyle;
  readonly percent: () => NumberStyle;
  readonly currency: () => NumberStyle;
  readonly minus: string;

  constructor(locales: string[], currency: () => string) {
    this.plain = styleOf(locales, {});
    this.percent = once(() => styleOf(locales, { style: "percent" }));
    this.currency = once(() =>
      styleOf(locales, { style: "currency", currency: currency() })
    );
    this.minus = this.plain.wrap("", true);
  }
}

function styleOf(
  locales: string[],
  options: Intl.NumberFormatOptions,
): NumberStyle {
  const intl = new Intl.NumberFormat(locales, {
    ...options,
    numberingSystem: "latn",
    minimumFractionDigits: 1,
  });
  const positive = intl.formatToParts(1e9);
  const all = (wanted: string) =>
    positive.filter(({ type }) => type === wanted).map(({ value }) => value);
  const [first = 3, later = first] = all("integer").reverse()
    .map(({ length }) => length);
  const [separator = ""] = all("group");
  const positiveAffixes = affixesOf(positive);
  const negativeAffixes = affixesOf(intl.formatToParts(-1e9));
  return {
    decimal: all("decimal").join(""),
    decimals: options.currency
      ? new Intl.NumberFormat(locales, options).resolvedOptions()
        .maximumFractionDigits!
      : 2,
    separatorAt: (position) =>
      position >= first && (position - first) % later === 0 ? separator : "",
    wrap(digits, isNegative) {
      const [prefix, suffix] = isNegative ? negativeAffixes : positiveAffixes;
      return prefix + digits + suffix;
    },
  };
}

function affixesOf(parts: Intl.NumberFormatPart[]): [string, string] {
  const types = parts.map(({ type }) => type);
  const values = parts.map(({ value }) => value);
  return [
    values.slice(0, types.indexOf("integer")).join(""),
    values.slice(types.indexOf("fraction") + 1).join(""),
  ];
}
