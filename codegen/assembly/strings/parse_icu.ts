import {
  type DateElement,
  type MessageFormatElement,
  type NumberElement,
  parse,
  type PluralElement,
  type SelectElement,
  type TimeElement,
  TYPE,
} from "@formatjs/icu-messageformat-parser";
import { InputError } from "../../base/diagnostics.ts";
import { MAX_NESTING } from "../../base/limits.ts";
import type { Branches, Part, RawText } from "./model.ts";

const NUMBER_STYLES = new Map<string, Intl.NumberFormatOptions>([
  ["integer", { maximumFractionDigits: 0 }],
  ["percent", { style: "percent" }],
  ["currency", { style: "currency" }],
]);
const DATE_STYLES = ["short", "medium", "long", "full"];
const PLURAL_SELECTOR = /^(?:zero|one|two|few|many|other|=[-+]?\d+)$/;
const TOO_DEEP = `it nests deeper than the limit of ${MAX_NESTING} levels`;

/** Parses an ICU message, or throws an `InputError` at its key. */
export function parseIcu(
  { key, text, place }: RawText,
  locale: string,
): Part[] {
  try {
    const elements = parse(text, {
      ignoreTag: true,
      locale: new Intl.Locale(locale),
    });
    return toParts(elements, 0);
  } catch (error) {
    throw InputError.at(place, {
      code: "strings-icu-syntax",
      message: `Cannot parse the ICU message "${key}": ${
        causeOf(error as Error)
      }`,
      hint:
        "Follow the form {count, plural, one {# item} other {# items}}. Write a literal brace as '{' and an apostrophe as ''.",
    });
  }
}

function causeOf(
  { message, location }: Error & { location?: { start: { offset: number } } },
): string {
  if (message.includes("call stack")) return TOO_DEEP;
  if (!location) return message;
  const cause = message.toLowerCase().replaceAll("_", " ");
  return `${cause}, at character ${location.start.offset + 1}`;
}

/** `plural` is the one that a `#` stands for. */
function toParts(
  elements: MessageFormatElement[],
  depth: number,
  plural?: PluralElement,
): Part[] {
  if (depth > MAX_NESTING) throw new Error(TOO_DEEP);
  return elements.map((element): Part => {
    if (element.type === TYPE.pound) {
      const { value: name, offset } = plural!;
      return { type: "number", name, kind: "number", options: {}, offset };
    }
    const name = element.value;
    switch (element.type) {
      case TYPE.argument:
        return { type: "composite", name, kind: "any" };
      case TYPE.number: {
        const options = numberOptions(element);
        return { type: "number", name, kind: "number", options };
      }
      case TYPE.date:
      case TYPE.time: {
        const options = dateOptions(element);
        return { type: "date", name, kind: "date", options };
      }
      case TYPE.select: {
        const branches = branchesOf(element, depth);
        return { type: "select", name, kind: "any", branches };
      }
      case TYPE.plural:
        checkSelectors(element);
        return {
          type: "plural",
          name,
          kind: "number",
          rules: element.pluralType ?? "cardinal",
          offset: element.offset,
          branches: branchesOf(element, depth),
        };
      default:
        return element.value;
    }
  });
}

function branchesOf(
  element: PluralElement | SelectElement,
  depth: number,
): Branches {
  const plural = element.type === TYPE.plural ? element : undefined;
  return new Map(
    Object.entries(element.options).map((
      [selector, { value }],
    ) => [selector, toParts(value, depth + 1, plural)]),
  );
}

function checkSelectors({ options }: PluralElement): void {
  const wrong = Object.keys(options).find((key) => !PLURAL_SELECTOR.test(key));
  if (wrong !== undefined) {
    throw new Error(
      `"${wrong}" is none of zero, one, two, few, many, other and =N`,
    );
  }
}

function numberOptions({ style }: NumberElement): object {
  if (!style) return {};
  const options = typeof style === "string"
    ? NUMBER_STYLES.get(style)
    : style.parsedOptions as Intl.NumberFormatOptions;
  if (!options) {
    throw new Error(
      `"${style}" is none of integer, percent, currency and a ::skeleton`,
    );
  }
  // Throws now what would otherwise throw in the app.
  new Intl.NumberFormat("en", { currency: "USD", ...options });
  return options;
}

function dateOptions({ type, style }: DateElement | TimeElement): object {
  if (typeof style === "object" && style !== null) return style.parsedOptions;
  if (style && !DATE_STYLES.includes(style)) {
    throw new Error(
      `"${style}" is none of ${DATE_STYLES.join(", ")} and a ::skeleton`,
    );
  }
  if (type === TYPE.time) return { timeStyle: style ?? "medium" };
  return style ? { dateStyle: style } : {};
}
