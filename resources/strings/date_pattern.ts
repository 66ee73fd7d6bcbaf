// .NET's custom date patterns, such as `dddd, d MMMM yyyy 'at' HH:mm`.

import type { WallClock } from "./date_fields.ts";

/** Writes a wall clock, or one field of it. */
export type ClockFormatter = (clock: WallClock) => string;

// A dot belongs to the `F`s after it, as it goes when they show nothing.
const TOKEN =
  /'(?:\\.|[^'\\])*'?|"(?:\\.|[^"\\])*"?|\\.?|\.F+|([dfFghHmMstyz])\1*|./gs;

/** An `Intl` format for a wall clock's fields, in the calendar and digits of .NET's patterns. */
export function gregorian(
  locales: string[],
  options: Intl.DateTimeFormatOptions,
): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat(locales, {
    ...options,
    calendar: "gregory",
    numberingSystem: "latn",
    timeZone: "UTC",
  });
}

/** Compiles a pattern. */
export function datePatternFormatter(
  pattern: string,
  locales: string[],
): ClockFormatter {
  const tokens: string[] = pattern.match(TOKEN)!;
  const hasDay = tokens.includes("d") || tokens.includes("dd");
  const fields = tokens.map((token) => fieldOf(token, locales, hasDay));
  return (clock) =>
    fields.map((field) => typeof field === "string" ? field : field(clock))
      .join("");
}

function fieldOf(
  token: string,
  locales: string[],
  hasDay: boolean,
): string | ClockFormatter {
  const { length } = token;
  const width = length === 3 ? "short" : "long";
  const numeric = (read: (date: Date) => number): ClockFormatter => (clock) =>
    pad(read(clock.fields), Math.min(length, 2));

  switch (token[0]) {
    case "y":
      return ({ fields }) =>
        pad(fields.getUTCFullYear() % (length > 2 ? Infinity : 100), length);
    case "M":
      return length > 2
        ? monthName(locales, width, hasDay)
        : numeric((date) => date.getUTCMonth() + 1);
    case "d":
      return length > 2
        ? named(locales, { weekday: width }, "weekday")
        : numeric((date) => date.getUTCDate());
    case "h":
      return numeric((date) => date.getUTCHours() % 12 || 12);
    case "H":
      return numeric((date) => date.getUTCHours());
    case "m":
      return numeric((date) => date.getUTCMinutes());
    case "s":
      return numeric((date) => date.getUTCSeconds());
    case "f":
      return ({ fraction }) => fraction.slice(0, length).padEnd(length, "0");
    case "F":
    case ".":
      return token === "." ? token : trimmedFraction(token);
    case "t": {
      const options = { hour: "numeric", hour12: true } as const;
      const period = named(locales, options, "dayPeriod");
      return length > 1 ? period : (clock) => period(clock).slice(0, 1);
    }
    case "g":
      return named(locales, { era: "short", year: "numeric" }, "era");
    case "z":
      return ({ offset = 0 }) => writeOffset(offset, length);
    case "K":
      return ({ offset }) => offset === undefined ? "" : writeOffset(offset, 3);
    case "/":
      return separator(locales, { dateStyle: "short" }) ?? token;
    case ":":
      return separator(locales, { timeStyle: "medium" }) ?? token;
    case "%":
      return "";
    default:
      return token.replace(/^(['"])(.*?)\1?$/s, "$2").replace(/\\(.?)/gs, "$1");
  }
}

function named(
  locales: string[],
  options: Intl.DateTimeFormatOptions,
  wanted: Intl.DateTimeFormatPartTypes,
): ClockFormatter {
  const intl = gregorian(locales, options);
  return ({ fields }) =>
    intl.formatToParts(fields).find(({ type }) => type === wanted)?.value ?? "";
}

/** Beside a day, many languages inflect the month: `20 марта`, but `март`. */
function monthName(
  locales: string[],
  month: "short" | "long",
  hasDay: boolean,
): ClockFormatter {
  const inflected = named(locales, { month, day: "numeric" }, "month");
  const alone = gregorian(locales, { month });
  return (clock) => {
    const name = hasDay ? inflected(clock) : "";
    // Japanese and others give just the number, with the rest as a literal.
    return /\D/.test(name) ? name : alone.format(clock.fields);
  };
}

function trimmedFraction(token: string): ClockFormatter {
  const dot = token.startsWith(".") ? "." : "";
  return ({ fraction }) => {
    const digits = fraction.slice(0, token.length - dot.length)
      .replace(/0+$/, "");
    return digits && dot + digits;
  };
}

/** The text between the first two numbers of a date or a time. */
function separator(
  locales: string[],
  options: Intl.DateTimeFormatOptions,
): string | undefined {
  return /\d(\D+)\d/.exec(gregorian(locales, options).format(0))?.[1];
}

function writeOffset(offset: number, length: number): string {
  const minutes = Math.floor(Math.abs(offset));
  const hours = pad(Math.floor(minutes / 60), Math.min(length, 2));
  return (offset < 0 ? "-" : "+") + hours +
    (length > 2 ? `:${pad(minutes % 60, 2)}` : "");
}

function pad(value: number, width: number): string {
  return (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(width, "0");
}
