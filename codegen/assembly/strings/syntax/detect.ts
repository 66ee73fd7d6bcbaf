// Tells a syntax from texts that were read as plain JSON or XML.

import type { RawText } from "../model.ts";
import type { SyntaxName } from "../options.ts";
import { ICU_ARGUMENT } from "./composite.ts";

/** A text that only one syntax would have. */
export interface Sign {
  readonly syntax: SyntaxName;
  readonly raw: RawText;
  /** What it is, where the reading without a syntax gets it wrong. */
  readonly misread?: string;
  /** Whether another syntax could have it too, as `{ name }`. */
  readonly isWeak?: boolean;
}

const ICU_CHOICE = /\{\s*[^\s{},]+\s*,\s*(?:plural|selectordinal|select)\s*,/;

/** The syntax that most signs speak for, with a misread text where there is one. */
export function detectSyntax(texts: readonly RawText[]): Sign | undefined {
  const structure = structureOf(texts);
  if (structure) return structure;
  const strong = texts.flatMap((raw): Sign[] => {
    const found = signOf(raw);
    return found ? [{ syntax: found[0], raw, misread: found[1] }] : [];
  });
  const signs = strong.length > 0
    ? strong
    : texts.flatMap((raw) => weakSignOf(raw) ?? []);
  const [most] = [...Map.groupBy(signs, ({ syntax }) => syntax).values()]
    .sort((left, right) => right.length - left.length);
  return most && (most.find(({ misread }) => misread) ?? most[0]);
}

function structureOf(texts: readonly RawText[]): Sign | undefined {
  const keys = new Set(texts.map(({ key }) => key));
  const variant = texts.find(({ key }) => /\.match\.[^.]*=/.test(key));
  if (variant) return { syntax: "inlang", raw: variant, misread: "variants" };
  const described = texts.find(({ key }) => key.endsWith(".defaultMessage"));
  const allHave = (member: string) =>
    texts.every(({ nesting }) => keys.has(`${nesting?.[0]}.${member}`));
  if (described && allHave("defaultMessage")) {
    return { syntax: "icu", raw: described, misread: "a defaultMessage" };
  }
  const note = texts.find(({ nesting }) =>
    /^(?:description|placeholders)$/.test(nesting?.[1] ?? "")
  );
  return note && allHave("message")
    ? { syntax: "webextension", raw: note, misread: "notes beside messages" }
    : undefined;
}

function signOf(
  { text, nesting }: RawText,
): [SyntaxName, string?] | undefined {
  const numbered = /\{\d+_\w+\}/.exec(text)?.[0];
  if (numbered) return ["dotnet", numbered];
  if (!nesting) return undefined;
  if (ICU_CHOICE.test(text)) return ["icu"];
  const doubled = /\{\{-?\s*[\p{L}_][\p{L}\d_.]*\s*(?:,[^{}]*)?\}\}|\$t\(.*?\)/u
    .exec(text)?.[0];
  if (doubled) return ["i18next", doubled];
  if (ICU_ARGUMENT.test(text)) return ["icu"];
  const linked = /(?<!\w)@(?:\.\w+)?:[\w{][^\s]*|\{'[^']+'\}/.exec(text)?.[0];
  if (linked) return ["vue-i18n", linked];
  if (hasPipeForms(text)) return ["vue-i18n", "plural forms between pipes"];
  if (/\{\d+(?:,-?\d+)?:[^{}]+\}|\{\w+:[A-Z]\d?\}/.test(text)) {
    return ["dotnet"];
  }
}

function weakSignOf(raw: RawText): Sign | undefined {
  const { text, nesting } = raw;
  if (!nesting) return undefined;
  const isMixed = /\{\d+\}/.test(text) && /\{\p{L}\w*\}/u.test(text);
  const misread = /(?<!\{)\{\s+\p{L}[\p{L}\d_]*\s*\}/u.exec(text)?.[0] ??
    (isMixed ? "{0} beside names" : undefined);
  return misread ? { syntax: "icu", raw, misread, isWeak: true } : undefined;
}

/** Tells `one car | {n} cars` and `day|days` from `Home | Shop`. */
function hasPipeForms(text: string): boolean {
  if (!text.includes("|")) return false;
  const forms = text.split("|").map((form) => form.trim());
  const [last, before] = forms.toReversed();
  return /\{\s*(?:n|count)\s*\}/.test(last) ||
    before.length > 2 && before !== last &&
      last.startsWith(before.slice(0, -1).split(" ").slice(0, 2).join(" ")) &&
      Math.abs(last.length - before.length) < 8;
}
