// Finds the files. Every run comes here, so it loads nothing heavy.

import { basename } from "@std/path";
import { canonicalLocale } from "../../../../resources/strings/locale_tags.ts";
import { startOf } from "../../../base/diagnostics.ts";
import type { GlobMatch } from "../../../base/glob.ts";
import { relativePath } from "../../../base/paths.ts";
import type { ProjectContext } from "../../../project/context.ts";
import type { StringOptions } from "../options.ts";

const DEFAULT_INCLUDE = ["**/*.resx", "locales/*.json"];
const OTHER_LAYOUTS = [
  "locales/{locale}/{namespace}.json",
  "public/locales/{locale}/{namespace}.json",
  "_locales/{locale}/messages.json",
  "Strings/{locale}/{namespace}.resw",
];

/** The ends of the names of files that hold strings. */
export const EXTENSION = /\.(?:res[xw]|jsonc?)$/i;

/** What stands for a name in a pattern. */
export const PATTERN_FIELD = /\{(locale|namespace)\}/g;

/** A file, with the pattern that found it where that has a field. */
export interface StringMatch extends GlobMatch {
  readonly pattern?: string;
}

/** The files that `include`, or the default, matches. */
export function matchStringFiles(
  context: ProjectContext,
  { include }: StringOptions,
): StringMatch[] {
  const { inputs, diagnostics } = context;
  if (!include) {
    const matches = inputs.glob([...DEFAULT_INCLUDE, ...context.excludes()], {
      skipProjects: true,
    });
    if (matches.length === 0) warnOfOtherLayout(context);
    return matches;
  }
  const patterns = include.strings() ?? [];
  const all = diagnostics.attempt(() => matchPatterns(context, patterns));
  if (!all || patterns.length === 0) return [];
  const matches = all.filter(({ path }) => EXTENSION.test(path));
  if (all.length === 0) {
    diagnostics.warn(include.place, {
      code: "glob-no-match",
      message: `No file matches ${include.label}`,
      hint: "Correct the patterns. They start at the folder of the config.",
    });
  } else if (matches.length === 0) {
    diagnostics.warn(include.place, {
      code: "strings-no-files",
      message:
        "Cannot find strings: no matching file is a .json, .resx or .resw file",
      hint:
        "Correct the patterns, or save the strings in one of these formats.",
    });
  }
  return matches;
}

/** The warning for files that a pattern with `{locale}` would suit. */
export function warnOfLayout(
  { diagnostics }: ProjectContext,
  path: string,
  pattern: string,
): void {
  diagnostics.warn(startOf(path), {
    code: "strings-seems-layout",
    message: `${basename(path)} seems to be in the layout ${pattern}`,
    hint:
      `Set talaria.strings.include to ["${pattern}"], or talaria.strings to false. \`gen init\` writes the section where there is none.`,
  });
}

/** The files that patterns match. One that several match comes once for each. */
export function matchPatterns(
  { inputs }: ProjectContext,
  patterns: readonly string[],
): StringMatch[] {
  const excluded = patterns.filter((pattern) => pattern.startsWith("!"));
  const included = patterns.filter((pattern) => !pattern.startsWith("!"));
  const { fielded = [], plain = [] } = Object.groupBy(
    included,
    (pattern) => toGlob(pattern) === pattern ? "plain" : "fielded",
  );
  const glob = (patterns: string[]) =>
    inputs.glob([...patterns, ...excluded].map(toGlob));
  return [
    ...fielded.flatMap((pattern) =>
      glob([pattern]).map((match) => ({ ...match, pattern }))
    ),
    ...glob(plain),
  ];
}

function toGlob(pattern: string): string {
  return pattern.replace(PATTERN_FIELD, "*");
}

function warnOfOtherLayout(context: ProjectContext): void {
  for (const pattern of OTHER_LAYOUTS) {
    const depth = pattern.split("/").indexOf("{locale}");
    const found = context.inputs.glob([toGlob(pattern), ...context.excludes()])
      .find(({ path }) =>
        canonicalLocale(
          relativePath(context.project.root, path).split("/")[depth],
        )
      );
    if (found) return warnOfLayout(context, found.path, pattern);
  }
}
