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

const FOREIGN_PLACEHOLDER = /%(?:\d\$)?[sd]\b|%[1-9]\b|%\{\w+\}|%[a-z_]{3,}%/;
const NEARLY_WHOLE = 0.8;

/** One body of translations. */
export interface Survey {
  readonly include: readonly string[];
  readonly syntax?: SyntaxName;
  readonly defaultLocale?: string;
  readonly locales: readonly string[];
  readonly namespaces: readonly (string | undefined)[];
  /** The paths of the neutral files. */
  readonly neutrals: readonly string[];
  /** Translations whose paths name no locale. */
  readonly misnamed: readonly string[];
  /** A placeholder of none of the syntaxes. */
  readonly foreign?: string;
  /** The number of texts in all files. */
  readonly size: number;
}

type TextsOf = (path: string) => readonly RawText[];

/** Surveys the files that some patterns match, and leaves out those not among `paths`. */
export function survey(
  outer: ProjectContext,
  patterns: readonly string[],
  paths: readonly string[],
  textsOf: TextsOf,
): Survey {
  const context = { ...outer, diagnostics: new Diagnostics() };
  const shown = (path: string) => relativePath(context.project.root, path);
  const keysOf = (path: string) => textsOf(path).map(({ key }) => key);
  const considered = new Set(paths);
  const { inside = [], outside = [] } = Object.groupBy(
    matchPatterns(context, patterns),
    ({ path }) => considered.has(shown(path)) ? "inside" : "outside",
  );
  const files = describeFiles(
    context,
    undefined,
    inside,
    ({ path }) => keysOf(path),
  );

  const clues = cluesAround(context, inside[0].path);
  const sizes = new Map<string | undefined, number>();
  for (const { locale, path } of files) {
    sizes.set(locale, (sizes.get(locale) ?? 0) + textsOf(path).length);
  }
  const defaultLocale = chooseDefault(sizes, clues);
  const neutrals = [...Map.groupBy(files, ({ set }) => set).values()]
    .flatMap((set) =>
      (defaultLocale ? findNeutral(set, defaultLocale) : set[0])?.path ?? []
    );
  const texts = neutrals.flatMap(textsOf);

  // A translation under a name such as `cn.json` stays in, so that each run warns of it.
  const keys = new Set(texts.map(({ key }) => key));
  const { misnamed = [], strays = [] } = Object.groupBy(
    context.diagnostics.all.filter(({ code }) =>
      code === "strings-unknown-locale"
    ).map(({ file }) => file),
    (path) => keysOf(path).some((key) => keys.has(key)) ? "misnamed" : "strays",
  );
  const excluded = [
    ...strays,
    ...outside.map(({ path }) => outermost(path, inside)),
  ];
  return {
    include: [
      ...patterns,
      ...new Set(excluded.map((path) => `!${shown(path)}`)),
    ],
    syntax: chooseSyntax(files, texts, clues, textsOf),
    defaultLocale,
    locales: [...new Set(files.map(({ locale }) => locale ?? defaultLocale!))]
      .sort(),
    namespaces: [...new Set(files.map(({ namespace }) => namespace))],
    neutrals,
    misnamed: misnamed.map(shown),
    foreign: texts.map(({ text }) => FOREIGN_PLACEHOLDER.exec(text)?.[0]).find(
      Boolean,
    ),
    size: [...sizes.values()].reduce((sum, size) => sum + size, 0),
  };
}

/** The outermost folder around a file that holds none of the kept ones, or the file. */
function outermost(path: string, kept: readonly { path: string }[]): string {
  const folder = dirname(path);
  return kept.some((each) => isInside(folder, each.path))
    ? path
    : outermost(folder, kept);
}

/** `sizes` has the number of texts in each locale. */
function chooseDefault(
  sizes: ReadonlyMap<string | undefined, number>,
  { defaultLocale }: Clues,
): string | undefined {
  if (defaultLocale && sizes.has(defaultLocale)) return defaultLocale;
  if (sizes.has(undefined)) return "en";
  const locales = [...sizes.keys()] as string[];
  if (locales.length === 1) return locales[0];
  // Of `en` and `en-US`, one often holds only what differs.
  const english = locales.filter((locale) => languageOf(locale) === "en");
  const most = Math.max(...english.map((locale) => sizes.get(locale)!));
  return ["en", "en-US", ...english].find((locale) =>
    sizes.get(locale)! >= most * NEARLY_WHOLE
  );
}

function chooseSyntax(
  files: readonly StringFile[],
  texts: readonly RawText[],
  { stated, suggested }: Clues,
  textsOf: TextsOf,
): SyntaxName | undefined {
  const [{ path, format }] = files;
  if (format === "resx") return "dotnet";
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
