// Numbers as decimal digits, so that scaling and rounding add no binary error.

/** The size of a number: 0.`digits` × 10^`point`. Zero has no digits. */
export interface Decimal {
  /** Without leading or trailing zeros. */
  readonly digits: string;
  readonly point: number;
}

/** The shortest digits that identify a finite number, without its sign. */
export function toDecimal(value: number | bigint): Decimal {
  const [mantissa = "", exponent = 0] = String(value < 0 ? -value : value)
    .split(
      "e",
    );
  const [whole = "", fraction = ""] = mantissa.split(".");
  const digits = (whole + fraction).replace(/^0+/, "");
  return trimmed(digits, digits.length - fraction.length + Number(exponent));
}

/** Keeps this many significant digits. A half goes away from zero. */
export function round(decimal: Decimal, count: number): Decimal {
  const { digits, point } = decimal;
  if (count >= digits.length) return decimal;
  if (count < 0 || digits.charAt(count) < "5") {
    return trimmed(digits.slice(0, Math.max(count, 0)), point);
  }
  let last = count - 1;
  while (digits[last] === "9") last--;
  return last < 0
    ? { digits: "1", point: point + 1 }
    : { digits: digits.slice(0, last) + (Number(digits[last]) + 1), point };
}

/** Multiplies by a power of ten. */
export function shift({ digits, point }: Decimal, power: number): Decimal {
  return { digits, point: digits === "" ? 0 : point + power };
}

/** The digits before the decimal point, and those after it. Either may be empty. */
export function split({ digits, point }: Decimal): [string, string] {
  return point > 0
    ? [digits.slice(0, point).padEnd(point, "0"), digits.slice(point)]
    : ["", "0".repeat(-point) + digits];
}

function trimmed(digits: string, point: number): Decimal {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return { digits: digits.slice(0, end), point: end === 0 ? 0 : point };
}
