import { basename } from "@std/path";
import { fallbackChain } from "../../../../resources/strings/locale_tags.ts";
import { Diagnostics, startOf } from "../../../base/diagnostics.ts";
import { relativePath } from "../../../base/paths.ts";
import type { SourceText } from "../../../base/source_text.ts";
import type { ProjectContext } from "../../../project/context.ts";
import type { RawText, StringFile, StringSet, TextFile } from "../model.ts";
import type { StringOptions } from "../options.ts";
import type { Dialect } from "../syntax/dialect.ts";
import { loadDialect } from "../syntax/mod.ts";
import { describeFiles } from "./find.ts";
import type { StringMatch } from "./match.ts";
import { readJsonTexts } from "./read_json.ts";

/** The files of a project, and what parses their texts. */
export interface ReadStrings {
  readonly sets: readonly StringSet[];
  readonly defaultLocale: string;
  readonly dialect: Dialect;
}

/** Reads the files into sets. A set whose neutral file is unusable is left out. */
export async function readStrings(
  context: ProjectContext,
  options: StringOptions,
  matches: readonly StringMatch[],
): Promise<ReadStrings> {
  const readResx = matches.some(({ path }) => /\.res[xw]$/i.test(path))
    ? (await import("./read_resx.ts")).readResxTexts
    : undefined;
  const { isMessage } = await loadDialect(options.syntax, []);
  const readJson = (source: SourceText) => readJsonTexts(source, isMessage);
  const read = (file: StringFile, diagnostics: Diagnostics) =>
    diagnostics.attempt((): RawText[] =>
      (file.format === "resx" ? readResx! : readJson)(
        context.inputs.text(file.path),
        diagnostics,
      )
    );

  const files = describeFiles(
    context,
    options.defaultLocale,
    matches,
    (file) => read(file, new Diagnostics())?.map(({ key }) => key),
  );
  const defaultLocale = options.defaultLocale ?? inferDefaultLocale(files);
  function readFile(file: StringFile): TextFile[] {
    const texts = read(file, context.diagnostics);
    const { path, locale = defaultLocale } = file;
    return texts ? [{ path, locale, texts }] : [];
  }

  const groups = [...Map.groupBy(files, ({ set }) => set).values()]
    .map((members) => withoutRepeats(context, options, members));
  const neutrals = groups.map((members) => findNeutral(members, defaultLocale));
  const sets = groups.flatMap((members, index): StringSet[] => {
    const neutralFile = neutrals[index];
    if (!neutralFile) {
      // A namespace that the app has dropped often stays behind in translations.
      const isStale = members[0].isPatterned && neutrals.some(Boolean);
      reportNoNeutral(context, members[0], defaultLocale, Boolean(isStale));
      return [];
    }
    const [neutral] = readFile(neutralFile);
    const translations = members.filter((file) => file !== neutralFile)
      .flatMap(readFile);
    const { namespace } = neutralFile;
    return neutral ? [{ namespace, neutral, translations }] : [];
  });
  const all = sets.flatMap((set) => [set.neutral, ...set.translations]);
  const dialect = await loadDialect(options.syntax, all);
  return { sets, defaultLocale, dialect };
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

/** The file of a set that defines its keys. */
export function findNeutral(
  members: readonly StringFile[],
  defaultLocale: string,
): StringFile | undefined {
  return [undefined, ...fallbackChain(defaultLocale)]
    .map((wanted) => members.find(({ locale }) => locale === wanted))
    .find(Boolean);
}

function reportNoNeutral(
  { diagnostics }: ProjectContext,
  { path, locale }: StringFile,
  defaultLocale: string,
  isStale: boolean,
): void {
  diagnostics[isStale ? "warn" : "error"](startOf(path), {
    code: "strings-no-neutral",
    message: `Cannot use ${
      basename(path)
    }: its set has no neutral file, and none for the default locale "${defaultLocale}"`,
    hint: isStale
      ? "Add that file, or remove this one."
      : `Add or include that file, or set talaria.strings.defaultLocale to the language that you write in, such as "${locale}".`,
  });
}

/** Keeps one file of each locale: that which spells it in canonical form, or the first. */
function withoutRepeats(
  { diagnostics, project }: ProjectContext,
  { syntax }: StringOptions,
  members: readonly StringFile[],
): StringFile[] {
  const shown = ({ path }: StringFile) => relativePath(project.root, path);
  const byLocale = Map.groupBy(members, ({ locale }) => locale);
  return [...byLocale].map(([locale, files]) => {
    const canonical = new RegExp(`(?:^|[/._-])${locale}[/._]`);
    const used = files.find((file) => canonical.test(shown(file))) ?? files[0];
    for (const file of files.filter((file) => file !== used)) {
      const isAllowed = syntax || file.isPatterned ||
        basename(file.path) === basename(used.path);
      diagnostics[isAllowed ? "warn" : "error"](startOf(file.path), {
        code: "strings-duplicate-locale",
        message: `Cannot use ${shown(file)}: the ${
          locale ?? "neutral"
        } texts come from ${shown(used)}`,
        hint: "Merge the two files.",
      });
    }
    return used;
  });
}
