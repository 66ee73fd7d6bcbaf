// Reads one body of translations, to tell its syntax and its default locale.

import { dirname } from "@std/path";
import { Diagnostics } from "../../../base/diagnostics.ts";
import { isInside, relativePath } from "../../../base/paths.ts";
import type { ProjectContext } from "../../../project/context.ts";
import { describeFiles } from "../files/find.ts";
import { languageOf } from "../files/languages.ts";
import { matchPatterns } from "../files/match.ts";
import { findNeutral } from "../files/read.ts";
import type { RawText, StringFile } from "../model.ts";
import type { SyntaxName } from "../options.ts";
import { detectSyntax } from "../syntax/detect.ts";
import { type Clues, cluesAround } from "./clues.ts";

// Where texts have only `{name}` and none of this, ICU reads them as any other syntax would.
const AGAINST_ICU = /'[{}]|''|[%$]\{|%(?:\d\$)?[sd]|\{(?![\p{L}\d_]+\})/u;

/** One body of translations. */
export interface Survey {
  readonly include: readonly string[];
  readonly syntax?: SyntaxName;
  readonly defaultLocale?: string;
  readonly locales: readonly string[];
  readonly namespaces: number;
  /** The paths of the neutral files. */
  readonly neutrals: readonly string[];
  /** The number of texts in all files. */
  readonly size: number;
}

/** Surveys the files that some patterns match, but for the folders of those not among `paths`. */
export function survey(
  outer: ProjectContext,
  patterns: readonly string[],
  paths: readonly string[],
  textsOf: (path: string) => readonly RawText[],
): Survey {
  const context = { ...outer, diagnostics: new Diagnostics() };
  const shown = (path: string) => relativePath(context.project.root, path);
  const considered = new Set(paths);
  const { inside = [], outside = [] } = Object.groupBy(
    matchPatterns(context, patterns),
    ({ path }) => considered.has(shown(path)) ? "inside" : "outside",
  );
  const files = describeFiles(
    context,
    undefined,
    inside,
    ({ path }) => textsOf(path).map(({ key }) => key),
  );
  const strays = context.diagnostics.all
    .filter(({ code }) => code === "strings-unknown-locale")
    .map(({ file }) => file);
  const excluded = [...strays, ...outside.map(({ path }) => outermost(path))]
    .map((path) => `!${shown(path)}`);
  /** The outermost folder around a file that holds none of the app's. */
  function outermost(path: string): string {
    const folder = dirname(path);
    return inside.some((match) => isInside(folder, match.path))
      ? path
      : outermost(folder);
  }
  const sizeOf = (some: readonly StringFile[]) =>
    some.reduce((sum, { path }) => sum + textsOf(path).length, 0);

  const clues = cluesAround(context, files[0].path);
  const byLocale = Map.groupBy(files, ({ locale }) => locale);
  const fullestFirst = [...byLocale].sort(([, a], [, b]) =>
    sizeOf(b) - sizeOf(a)
  )
    .map(([locale]) => locale);
  const defaultLocale = chooseDefault(fullestFirst, clues);
  const neutrals = [...Map.groupBy(files, ({ set }) => set).values()]
    .flatMap((set) =>
      findNeutral(set, defaultLocale ?? fullestFirst[0]!)?.path ?? []
    );
  return {
    include: [...patterns, ...new Set(excluded)],
    syntax: chooseSyntax(files, neutrals, clues, textsOf),
    defaultLocale,
    locales: [...new Set(files.map(({ locale }) => locale ?? defaultLocale!))]
      .sort(),
    namespaces: new Set(files.map(({ namespace }) => namespace)).size,
    neutrals,
    size: sizeOf(files),
  };
}

function chooseDefault(
  locales: readonly (string | undefined)[],
  { defaultLocale }: Clues,
): string | undefined {
  if (defaultLocale && locales.includes(defaultLocale)) return defaultLocale;
  if (locales.includes(undefined)) return "en";
  if (locales.length === 1) return locales[0];
  // Often only one of `en` and `en-US` is whole.
  const english = locales.filter((locale) => languageOf(locale!) === "en");
  return english.find((locale) => locale === "en" || locale === "en-US") ??
    english[0];
}

function chooseSyntax(
  files: readonly StringFile[],
  neutrals: readonly string[],
  { stated, suggested }: Clues,
  textsOf: (path: string) => readonly RawText[],
): SyntaxName | undefined {
  const [{ path, format }] = files;
  if (format === "resx") return "dotnet";
  const texts = neutrals.flatMap(textsOf);
  const areMessages = texts.every(({ nesting }) => nesting!.length > 1);
  if (areMessages && /[\\/]_locales[\\/]/.test(path)) return "webextension";
  if (stated) return stated;
  const all = () => files.flatMap(({ path }) => textsOf(path));
  const sign = detectSyntax(texts);
  if (sign) return sign.isWeak && suggested || sign.syntax;
  if (suggested) return suggested;
  // A plural may show only in the languages that need one.
  if (detectSyntax(all())?.syntax === "icu") return "icu";
  return all().some(({ text }) => AGAINST_ICU.test(text)) ? undefined : "icu";
}
