import { basename, dirname, join } from "@std/path";
import { canonicalLocale } from "../../../resources/strings/locale_tags.ts";
import { startOf } from "../../base/diagnostics.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import { matchFiles } from "../match_files.ts";
import type { StringFile } from "./model.ts";
import type { StringOptions } from "./options.ts";

const DEFAULT_INCLUDE = ["**/*.resx", "locales/*.json"];
const FILE_NAME = /^(?:(.*)\.)?([^.]*)\.(resx|jsonc?)$/is;

/** Finds the files of strings, and tells each one's set and locale from its name. */
export function findStringFiles(
  context: GeneratorContext,
  { include }: StringOptions,
): StringFile[] {
  const matches = include
    ? matchFiles(context, include)
    : context.inputs.glob([...DEFAULT_INCLUDE, ...context.excludes()], {
      skipProjects: true,
    });
  const paths = matches.map(({ path }) => path)
    .filter((path) => FILE_NAME.test(basename(path)));
  if (paths.length === 0 && matches.length > 0) {
    context.diagnostics.warn(include!.place, {
      code: "strings-no-files",
      message: "Cannot find strings: no matching file is a .resx or .json file",
      hint:
        "Correct the patterns, or save the strings in one of these formats.",
    });
  }
  const lowerCasePaths = new Set(paths.map((path) => path.toLowerCase()));
  return withoutStrayJson(
    context,
    paths.map((path) => describe(path, lowerCasePaths)),
  );
}

function describe(path: string, lowerCasePaths: Set<string>): StringFile {
  const [, stem = "", suffix, extension] = FILE_NAME.exec(basename(path))!;
  const format = extension.toLowerCase() === "resx" ? "resx" : "json";
  const set = join(dirname(path), `${stem}.${format}`).toLowerCase();
  // `User.Id.resx` and `App.Sms.resx` end in words, not in Indonesian and Sami.
  const readsAsTag = stem === ""
    ? format === "json"
    : /^[a-z]+$|[-_@]/.test(suffix) ||
      suffix.length === 2 && lowerCasePaths.has(set);
  const locale = readsAsTag ? knownLocale(suffix) : undefined;
  return locale
    ? { path, format, set, locale }
    : { path, format, set: path.toLowerCase().replace(/\.jsonc$/, ".json") };
}

let languageNames: Intl.DisplayNames | undefined;

function knownLocale(tag: string): string | undefined {
  const locale = canonicalLocale(tag);
  const language = locale?.split("-")[0];
  if (language === undefined) return undefined;
  languageNames ??= new Intl.DisplayNames("en", {
    type: "language",
    fallback: "none",
  });
  // qaa to qtz are for private use, such as the pseudo-locale qps-ploc.
  const isKnown = /^q[a-t][a-z]$/.test(language) || languageNames.of(language);
  return isKnown ? locale : undefined;
}

/** Leaves out files such as `locales/schema.json`. */
function withoutStrayJson(
  { diagnostics }: GeneratorContext,
  files: StringFile[],
): StringFile[] {
  const translated = new Set(
    files.flatMap((file) => file.locale ? file.set : []),
  );
  return files.filter(({ path, format, set }) => {
    const isStray = format === "json" && !translated.has(set) &&
      basename(dirname(path)).toLowerCase() === "locales";
    if (isStray) {
      diagnostics.warn(startOf(path), {
        code: "strings-unknown-locale",
        message: `Cannot take strings from ${
          basename(path)
        }: its name is no known locale`,
        hint:
          "Name it like en.json or pt-BR.json, or leave it out with a `!` pattern in talaria.strings.include.",
      });
    }
    return !isStray;
  });
}
