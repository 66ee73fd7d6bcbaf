import { basename } from "@std/path";
import { fallbackChain } from "../../../resources/strings/locale_tags.ts";
import { startOf } from "../../base/diagnostics.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import type {
  ParsedText,
  RawText,
  StringFile,
  StringSet,
  TextFile,
} from "./model.ts";
import type { StringOptions } from "./options.ts";
import { parseComposite } from "./parse_composite.ts";
import { readJsonTexts } from "./read_json.ts";

// Text without one of these needs no ICU, whose apostrophes surprise translators.
const ICU_ARGUMENT =
  /\{\s*[^\s{},]+\s*,\s*(?:(?:plural|selectordinal|select)\s*,|(?:number|date|time)\s*[,}])/;

/** Reads the files into sets. A set whose neutral file is unusable is left out. */
export async function readStrings(
  context: GeneratorContext,
  options: StringOptions,
  files: readonly StringFile[],
): Promise<{ sets: StringSet[]; defaultLocale: string }> {
  const defaultLocale = options.defaultLocale ?? inferDefaultLocale(files);
  const sets: StringSet[] = [];
  for (const members of Map.groupBy(files, ({ set }) => set).values()) {
    const neutralFile = findNeutral(context, members, defaultLocale);
    let neutral: TextFile | undefined;
    const translations: TextFile[] = [];
    for (const file of withoutRepeats(context, members)) {
      const read = await context.diagnostics.attemptAsync(() =>
        readFile(context, file, file.locale ?? defaultLocale)
      );
      if (file === neutralFile) neutral = read;
      else if (read) translations.push(read);
    }
    if (neutral) sets.push({ neutral, translations });
  }
  return { sets, defaultLocale };
}

/** English, unless every file names a locale and the files leave just one choice. */
function inferDefaultLocale(files: readonly StringFile[]): string {
  const locales = new Set(files.map(({ locale }) => locale ?? "en"));
  if (locales.has("en")) return "en";
  if (locales.has("en-US")) return "en-US";
  const english = [...locales].filter((locale) => locale.startsWith("en-"));
  const choices = english.length > 0 ? english : [...locales];
  return choices.length === 1 ? choices[0] : "en";
}

function findNeutral(
  { diagnostics }: GeneratorContext,
  members: readonly StringFile[],
  defaultLocale: string,
): StringFile | undefined {
  for (const wanted of [undefined, ...fallbackChain(defaultLocale)]) {
    const found = members.find(({ locale }) => locale === wanted);
    if (found) return found;
  }
  const [{ path, locale }] = members;
  diagnostics.error(startOf(path), {
    code: "strings-no-neutral",
    message: `Cannot use ${
      basename(path)
    }: its set has no neutral file, and none for the default locale "${defaultLocale}"`,
    hint:
      `Add or include that file, or set talaria.strings.defaultLocale to the language that you write in, such as "${locale}".`,
  });
}

function withoutRepeats(
  { diagnostics }: GeneratorContext,
  members: readonly StringFile[],
): StringFile[] {
  const byLocale = Map.groupBy(members, ({ locale }) => locale);
  return [...byLocale.values()].map(([first, ...repeats]) => {
    for (const { path, locale } of repeats) {
      diagnostics.error(startOf(path), {
        code: "strings-duplicate-locale",
        message: `Cannot use ${basename(path)}: ${
          basename(first.path)
        } also holds the ${locale ?? "neutral"} texts`,
        hint: "Merge the two files.",
      });
    }
    return first;
  });
}

async function readFile(
  { inputs, diagnostics }: GeneratorContext,
  { path, format }: StringFile,
  locale: string,
): Promise<TextFile> {
  const read = format === "resx"
    ? (await import("./read_resx.ts")).readResxTexts
    : readJsonTexts;
  const rawTexts = read(inputs.text(path), diagnostics);
  const isIcu = ({ text }: RawText) => ICU_ARGUMENT.test(text);
  const icu = rawTexts.some(isIcu) ? await import("./parse_icu.ts") : undefined;
  const texts = rawTexts.map((raw): ParsedText => ({
    ...raw,
    parts: icu && isIcu(raw)
      ? diagnostics.attempt(() => icu.parseIcu(raw, locale)) ?? []
      : parseComposite(raw, diagnostics),
  }));
  return { path, locale, texts };
}
