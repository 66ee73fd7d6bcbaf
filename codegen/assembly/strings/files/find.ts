// Tells each file's set, locale and namespace from its path.

import { basename, dirname, join } from "@std/path";
import { startOf } from "../../../base/diagnostics.ts";
import { relativePath, resolveUserPath } from "../../../base/paths.ts";
import type { ProjectContext } from "../../../project/context.ts";
import type { StringFile } from "../model.ts";
import { isWellKnown, registeredLocale } from "./languages.ts";
import { EXTENSION, type StringMatch, warnOfLayout } from "./match.ts";
import { readFields } from "./pattern.ts";

const FILE_NAME = /^(?:(.*)\.)?([^.]*)\.(res[xw]|jsonc?)$/is;

/** A file whose path may name a locale, or may be words: `api.json`, `it/ui.json`. */
interface Candidate extends StringFile {
  readonly guess?: Pick<StringFile, "set" | "locale">;
  /** The pattern that would say so, where the guess is at its folder. */
  readonly layout?: string;
}

/** Describes the matches. `keysOf` reads a file, if it can, for what its path leaves open. */
export function describeFiles(
  context: ProjectContext,
  defaultLocale: string | undefined,
  matches: readonly StringMatch[],
  keysOf: (file: StringFile) => string[] | undefined,
): StringFile[] {
  const lowerCasePaths = new Set(matches.map(({ path }) => path.toLowerCase()));
  const candidates = [...Map.groupBy(matches, ({ path }) => path)]
    .flatMap(([path, own]) => {
      const found = own.map((match) => describe(context, match, lowerCasePaths))
        .find(Boolean);
      if (!found) warnOfUnknownLocale(context, path);
      return found ?? [];
    });
  const files = settleGuesses(context, defaultLocale, candidates, keysOf);
  return withoutStrayJson(context, files);
}

function describe(
  { project: { root } }: ProjectContext,
  { path, name, pattern }: StringMatch,
  lowerCasePaths: ReadonlySet<string>,
): Candidate | undefined {
  const plain = describeByName(root, path, lowerCasePaths);
  if (!pattern) return plain;
  const segmentsOf = (path: string) => relativePath(root, path).split("/");
  const fixed = segmentsOf(path).length - name.split("/").length;
  const segments = segmentsOf(resolveUserPath(root, pattern)).slice(fixed);
  if (!pattern.includes("{locale}")) {
    // `Cart.de.resx` is in the namespace of `Cart.resx`.
    const bare = plain.locale ? name.replace(/\.[^./]+(?=\.\w+$)/, "") : name;
    const fields = readFields(segments, bare) ?? readFields(segments, name);
    return { ...plain, namespace: fields?.namespace };
  }
  const fields = readFields(segments, name);
  if (!fields) return undefined;
  const { locale, namespace, rest } = fields;
  const set = setOf(join(path.slice(0, -name.length), rest));
  return { ...describeAsIs(path), set, locale, namespace, isPatterned: true };
}

/** A file as a neutral one. */
export function describeAsIs(path: string): StringFile {
  const format = /\.res[xw]$/i.test(path) ? "resx" : "json";
  return { path, format, set: setOf(path) };
}

function describeByName(
  root: string,
  path: string,
  lowerCasePaths: ReadonlySet<string>,
): Candidate {
  const [, stem = "", suffix, extension] = FILE_NAME.exec(basename(path))!;
  const file = describeAsIs(path);
  const folder = dirname(path);
  const set = setOf(join(folder, `${stem}.${extension}`));
  // `User.Id.resx` and `App.Sms.resx` end in words, not in Indonesian and Sami.
  const readsAsTag = stem === ""
    ? file.format === "json"
    : /^[a-z]+$|[-_@]/.test(suffix) ||
      suffix.length === 2 && lowerCasePaths.has(set);
  const locale = readsAsTag ? registeredLocale(suffix) : undefined;
  if (locale && isWellKnown(locale)) return { ...file, set, locale };

  const ofFolder = folder === root
    ? undefined
    : registeredLocale(basename(folder));
  if (!ofFolder || locale && !isWellKnown(ofFolder)) {
    return { ...file, guess: locale ? { set, locale } : undefined };
  }
  const above = dirname(folder);
  const guess = { set: setOf(join(above, basename(path))), locale: ofFolder };
  // Windows keeps every .resw in the folder of its locale.
  if (/\.resw$/i.test(path)) return { ...file, ...guess };
  const layout = join(above, "{locale}", `{namespace}.${extension}`);
  return { ...file, guess, layout: relativePath(root, layout) };
}

function setOf(path: string): string {
  return path.toLowerCase().replace(
    EXTENSION,
    (extension) => extension === ".jsonc" ? ".json" : extension,
  );
}

/** A guess holds where the file shares a key with another of the set that it would join. */
function settleGuesses(
  context: ProjectContext,
  defaultLocale: string | undefined,
  candidates: readonly Candidate[],
  keysOf: (file: StringFile) => string[] | undefined,
): StringFile[] {
  const confirmed = new Set<Candidate>();
  const sets = Map.groupBy(candidates, (file) => (file.guess ?? file).set);
  for (const members of sets.values()) {
    if (members.length === 1 || !members.some(({ guess }) => guess)) continue;
    const keys = members.map(keysOf);
    const holders = Map.groupBy(
      keys.flatMap((own) => [...new Set(own)]),
      (key) => key,
    );
    members.forEach((file, index) => {
      const own = keys[index];
      const isShared = own?.some((key) => holders.get(key)!.length > 1);
      if (isShared || own?.length === 0) confirmed.add(file);
    });
  }
  const inFolder = [...confirmed].find(({ layout }) => layout);
  if (inFolder) warnOfLayout(context, inFolder.path, inFolder.layout!);
  return candidates.map((file) =>
    confirmed.has(file) || file.guess && file.guess.locale === defaultLocale
      ? { ...file, ...file.guess }
      : file
  );
}

/** Leaves out files such as `locales/schema.json`. */
function withoutStrayJson(
  context: ProjectContext,
  files: StringFile[],
): StringFile[] {
  const translated = new Set(
    files.flatMap((file) => file.locale ? file.set : []),
  );
  return files.filter(({ path, format, set, namespace }) => {
    const isStray = format === "json" && !translated.has(set) && !namespace &&
      basename(dirname(path)).toLowerCase() === "locales";
    if (isStray) warnOfUnknownLocale(context, path);
    return !isStray;
  });
}

function warnOfUnknownLocale(
  { diagnostics }: ProjectContext,
  path: string,
): void {
  diagnostics.warn(startOf(path), {
    code: "strings-unknown-locale",
    message: `Cannot take strings from ${
      basename(path)
    }: its path names no known locale`,
    hint:
      "Use a tag such as en or pt-BR, or leave it out with a `!` pattern in talaria.strings.include.",
  });
}
