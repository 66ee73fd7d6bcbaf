// Makes `include` patterns from the paths of a project's files.

import { isWellKnown, registeredLocale } from "../files/languages.ts";
import { LOCALE_SHAPE } from "../files/pattern.ts";

const LOCALE = "{locale}";
const NAMESPACE = "{namespace}";
const TELLING_NAME =
  /(?:^|[/._-])(?:locali[sz]ations?|locales?|i18n|l10n|intl|lang(?:s|uages?)?|translations?|messages|strings)[/._-]/i;
const IN_FILE_NAME = [
  `^()(${LOCALE_SHAPE})(\\.\\w+)$`,
  `^(.+?[._-])(${LOCALE_SHAPE})(\\.\\w+)$`,
  `^(.+[._-])(${LOCALE_SHAPE})(\\.\\w+)$`,
  `^()(${LOCALE_SHAPE})([._-].+\\.\\w+)$`,
].map((source) => new RegExp(source, "is"));

/** The keys of the file at a path. None for one that holds no texts. */
export type KeysOf = (path: string) => readonly string[];

/** The patterns of each body of translations among paths from the project's root. */
export function findLayouts(
  paths: readonly string[],
  keysOf: KeysOf,
): string[][] {
  const present = new Set(paths);
  const { named = [], others = [] } = Object.groupBy(
    paths,
    (path) =>
      /\.resx$/i.test(path) && !isInLocaleFolder(path) ? "named" : "others",
  );
  const templates = findTemplates(others, present, keysOf);
  const families = [...Map.groupBy(templates, familyOf).values()].map((own) => {
    const hasNeutral = own.some((each) => present.has(withoutLocale(each)));
    const patterns = patternsOf(own);
    return hasNeutral
      ? [...patterns, ...patterns.map(withoutLocale)]
      : patterns;
  });
  const claimed = new Set(templates.map(withoutLocale));
  const resx = resxPatterns(named.filter((path) => !claimed.has(path)), keysOf);
  return [...joinParallel(families), resx].filter(({ length }) => length > 0);
}

function isInLocaleFolder(path: string): boolean {
  const locale = registeredLocale(path.split("/").at(-2) ?? "");
  return locale !== undefined && isWellKnown(locale) && TELLING_NAME.test(path);
}

/** Paths with `{locale}` in them, each for the files of one set. */
function findTemplates(
  paths: readonly string[],
  present: ReadonlySet<string>,
  keysOf: KeysOf,
): string[] {
  const readings = paths.map((path) =>
    templatesOf(path).map((template) => ({ path, template }))
  );
  const sharing = Map.groupBy(readings.flat(), ({ template }) => template);
  const sizeOf = ({ template }: { template: string }) =>
    sharing.get(template)!.length;
  // Of the places in a path that could name its locale, one varies the most.
  const best = readings.flatMap((own) =>
    own.toSorted((left, right) => sizeOf(right) - sizeOf(left)).slice(0, 1)
  );
  return [...Map.groupBy(best, ({ template }) => template)]
    .filter(([template, own]) => {
      const files = own.map(({ path }) => path);
      if (
        TELLING_NAME.test(template.replaceAll(LOCALE, "")) ||
        /\.resw$/i.test(template)
      ) {
        return files.some((path) => keysOf(path).length > 0);
      }
      const neutral = withoutLocale(template);
      const all = present.has(neutral) ? [neutral, ...files] : files;
      // Elsewhere, `it.json` and `id.json` may be anything.
      return all.length > 1 && shareKeys(all, keysOf) &&
        (all.length > 3 ||
          files.some((path) => /(?:^|[/._-])en[/._-]/i.test(path)));
    })
    .map(([template]) => template);
}

function templatesOf(path: string): string[] {
  const segments = path.split("/");
  const isLocale = (text: string) => {
    const locale = registeredLocale(text);
    return locale !== undefined && isWellKnown(locale);
  };
  const last = segments.length - 1;
  const inName = IN_FILE_NAME.flatMap((expression) => {
    const [, before, tag, after] = expression.exec(segments[last]) ?? [];
    if (!tag || !isLocale(tag)) return [];
    // Some layouts name the locale twice: `de/app.de.json`.
    const folders = segments.slice(0, last).map((name) =>
      name === tag ? LOCALE : name
    );
    return [[...folders, before + LOCALE + after].join("/")];
  });
  const inFolder = segments.slice(0, last).flatMap((name, index) =>
    isLocale(name) ? [segments.with(index, LOCALE).join("/")] : []
  );
  return [...new Set([...inFolder.reverse(), ...inName])];
}

/** The folder above the locale, and the extension. */
function familyOf(template: string): string {
  const before = template.slice(0, template.indexOf(LOCALE));
  const isFolder = template.includes(`${LOCALE}/`);
  return `${before.replace(/[^/]*$/, "")} ${isFolder} ${
    template.split(".").at(-1)
  }`;
}

/** The patterns for the sets of one family, with `{namespace}` where they differ. */
function patternsOf(templates: readonly string[]): string[] {
  const [first] = templates;
  // An i18next app with one namespace is likely to get more.
  const mayGrow = /\{locale\}\/[^/{]+\.json$/i.test(first) &&
    !/_locales\/\{locale\}\/messages\.json$/i.test(first);
  if (templates.length === 1 && !mayGrow) return [first];
  const withNamespace = templates.map((template) =>
    template.replace(
      /[^/]+(?=\.\w+$)/,
      (stem) =>
        stem.includes(LOCALE)
          ? stem.replace(
            /^.+(?=[._-]\{locale\})|(?<=\{locale\}[._-]).+$/,
            NAMESPACE,
          )
          : NAMESPACE,
    )
  );
  const byDepth = Map.groupBy(
    new Set(withNamespace),
    (template) => `${template.split("/").length} ${template.split("/").at(-1)}`,
  );
  return [...byDepth.values()].map((same) => {
    // Beside files that are right in the locale's folder, a folder is part of a namespace.
    const depth = same[0].split("/").indexOf(LOCALE);
    return generalize(
      same,
      (index, isSame) =>
        isSame && (byDepth.size === 1 || index <= depth || depth < 0)
          ? undefined
          : index === same[0].split("/").length - 1
          ? undefined
          : NAMESPACE,
    );
  });
}

/** Joins `cart/locales/{locale}.json` and `login/locales/{locale}.json`. */
function joinParallel(families: string[][]): string[][] {
  if (families.length < 2 || families.some(({ length }) => length > 1)) {
    return families;
  }
  const split = families.map(([pattern]) => pattern.split("/"));
  const [first] = split;
  const varying = first.filter((name, index) =>
    split.some((each) => each[index] !== name)
  );
  const isParallel = split.every(({ length }) => length === first.length) &&
    varying.length === 1 && !/\{|\.\w+$/.test(varying[0]);
  return isParallel
    ? [[
      generalize(
        families.flat(),
        (_, isSame) => isSame ? undefined : NAMESPACE,
      ),
    ]]
    : families;
}

/** .resx files carry their locale in their names, and take a namespace only to share keys. */
function resxPatterns(paths: readonly string[], keysOf: KeysOf): string[] {
  const present = new Set(paths);
  const isTranslation = (path: string) =>
    present.has(path.replace(/\.[^./]+(?=\.\w+$)/, "")) &&
      /\.[^./]+\.\w+$/.test(path) ||
    templatesOf(path).some((template) => template.endsWith(".{locale}.resx"));
  const sets = paths.filter((path) =>
    !isTranslation(path) && keysOf(path).length > 0
  );
  if (!paths.some((path) => keysOf(path).length > 0)) return [];

  const folders = paths.map((path) => path.split("/").slice(0, -1));
  const shared = folders[0].findIndex((name, index) =>
    folders.some((each) => each[index] !== name)
  );
  const common = folders[0].slice(0, shared < 0 ? undefined : shared);
  const isFlat = folders.every(({ length }) => length === common.length);
  const below = (
    name: string,
  ) => [[...common, ...isFlat ? [] : ["**"], name].join("/")];
  if (!shareKeys(sets, keysOf)) return below("*.resx");

  const split = sets.map((path) => path.split("/"));
  const tellsApart = (index: number) =>
    new Set(split.map((segments) => segments.at(index))).size === sets.length;
  if (tellsApart(-1)) return below(`${NAMESPACE}.resx`);
  const byDepth = Map.groupBy(sets, (path) => path.split("/").length);
  const telling = byDepth.size === 1
    ? split[0].findIndex((_, index) => tellsApart(index))
    : -1;
  return [...byDepth].map(([depth, same]) =>
    generalize(same, (index, isSame) => {
      const field = telling < 0 || index === telling ? NAMESPACE : "*";
      if (index === depth - 1) return `${field}.resx`;
      return index < common.length || isSame && byDepth.size === 1
        ? undefined
        : field;
    })
  );
}

/** One pattern for paths of one depth. `fieldAt` gives what replaces a segment. */
function generalize(
  paths: readonly string[],
  fieldAt: (index: number, isSame: boolean) => string | undefined,
): string {
  const split = paths.map((path) => path.split("/"));
  return split[0].map((name, index) =>
    fieldAt(index, split.every((each) => each[index] === name)) ?? name
  ).join("/");
}

function withoutLocale(template: string): string {
  return template.replace(/[._-]\{locale\}|\{locale\}\//g, "");
}

/** Whether two of the files have a key in common. */
export function shareKeys(paths: readonly string[], keysOf: KeysOf): boolean {
  const keys = paths.flatMap((path) => [...new Set(keysOf(path))]);
  return new Set(keys).size < keys.length;
}
