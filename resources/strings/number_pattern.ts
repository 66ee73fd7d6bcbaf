// .NET's custom numeric patterns, such as `#,##0.00;(#,##0.00);zero`.

import { type Decimal, round, shift, split, toDecimal } from "./decimal.ts";
import type { NumberSymbols } from "./number_symbols.ts";

const TOKEN = /'[^']*'?|"[^"]*"?|\\.?|[eE][-+]?0+|./gs;

/** The part of a pattern for positive numbers, negative ones or zero. */
interface Section {
  readonly tokens: readonly string[];
  /** How many `0` and `#` stand before the point, and after it. */
  readonly wholePlaces: number;
  readonly fractionPlaces: number;
  /** How many of those always show a digit. */
  readonly leastWhole: number;
  readonly leastFraction: number;
  /** The power of ten by which `%`, `‰` and trailing commas scale. */
  readonly power: number;
  readonly isGrouped: boolean;
  readonly isScientific: boolean;
}

/** Compiles a pattern for finite numbers. */
export function patternFormatter(
  pattern: string,
  symbols: NumberSymbols,
): (value: number | bigint) => string {
  const sections: string[][] = [[]];
  for (const token of pattern.match(TOKEN)!) {
    if (token === ";") sections.push([]);
    else sections.at(-1)!.push(token);
  }
  const first = toSection(sections[0]!);
  const orFirst = (tokens: string[] = []) =>
    tokens.length > 0 ? toSection(tokens) : first;
  const negative = orFirst(sections[1]);
  const zero = orFirst(sections[2]);
  return (value) => {
    const section = value < 0 ? negative : first;
    const { size, exponent } = fit(toDecimal(value), section);
    if (size.digits === "") return write(zero, size, 0, symbols);
    const text = write(section, size, exponent, symbols);
    // A section for negative numbers brings its own sign.
    return value < 0 && section === first ? symbols.minus + text : text;
  };
}

function toSection(tokens: string[]): Section {
  const count = (wanted: string) =>
    tokens.filter((token) => token === wanted).length;
  const skeleton = tokens.filter((token) => /^[0#.,]$/.test(token)).join("");
  const [before = "", ...after] = skeleton.split(".");
  const whole = before.replaceAll(",", "");
  const fraction = after.join("").replaceAll(",", "");
  const scalingCommas = /[0#](,*)$/.exec(before)?.[1]?.length ?? 0;
  return {
    tokens,
    wholePlaces: whole.length,
    fractionPlaces: fraction.length,
    leastWhole: whole.replace(/^#+/, "").length,
    leastFraction: fraction.lastIndexOf("0") + 1,
    power: 2 * count("%") + 3 * count("‰") - 3 * scalingCommas,
    isGrouped: /[0#],+[0#]/.test(before),
    isScientific: tokens.some(isExponent),
  };
}

function isExponent(token: string): boolean {
  return /^[eE]./.test(token);
}

/** Scales and rounds a number to what the section shows. */
function fit(
  decimal: Decimal,
  { power, isScientific, wholePlaces, fractionPlaces }: Section,
): { size: Decimal; exponent: number } {
  const scaled = shift(decimal, power);
  const wholeDigits = isScientific ? wholePlaces : scaled.point;
  const size = round(scaled, wholeDigits + fractionPlaces);
  const exponent = isScientific ? size.point - wholePlaces : 0;
  return { size: shift(size, -exponent), exponent };
}

function write(
  section: Section,
  size: Decimal,
  exponent: number,
  { plain, minus }: NumberSymbols,
): string {
  const digits = split(size);
  const whole = digits[0].padStart(
    section.isScientific ? section.wholePlaces : section.leastWhole,
    "0",
  );
  const fraction = digits[1].padEnd(section.leastFraction, "0");
  let text = "";
  let wholeLeft = whole.length;
  let placesLeft = section.wholePlaces;
  let fractionIndex: number | undefined;
  let hasExponent = false;

  // The first place also takes the digits for which the pattern has none.
  function writeWholeDownTo(position: number): void {
    while (wholeLeft > position) {
      text += whole[whole.length - wholeLeft--];
      if (section.isGrouped) text += plain.separatorAt(wholeLeft);
    }
  }

  for (const token of section.tokens) {
    if (token === "0" || token === "#") {
      if (fractionIndex === undefined) writeWholeDownTo(--placesLeft);
      else text += fraction[fractionIndex++] ?? "";
    } else if (token === ".") {
      if (fractionIndex !== undefined) continue;
      writeWholeDownTo(0);
      fractionIndex = 0;
      if (fraction !== "") text += plain.decimal;
    } else if (isExponent(token) && !hasExponent) {
      hasExponent = true;
      const sign = exponent < 0 ? minus : token[1] === "+" ? "+" : "";
      const width = token.length - token.indexOf("0");
      text += token[0] + sign + String(Math.abs(exponent)).padStart(width, "0");
    } else if (token !== ",") {
      text += token.replace(/^\\|^(['"])(.*?)\1?$/s, "$2");
    }
  }
  return text;
}
