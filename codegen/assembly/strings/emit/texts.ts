// Compiles one locale's texts into literals and functions.

import {
  propertyKey,
  stringLiteral,
  toIdentifier,
} from "../../../base/escape.ts";
import { block } from "../../../base/layout.ts";
import type { CheckedString, ParsedText, StringGroup } from "../model.ts";
import { literalOf, type Part, type Use } from "../parts.ts";
import { emitParts, type Helpers } from "./expressions.ts";
import { arrowMember, identifiersOf, takesNames } from "./members.ts";

/** The language of the module that the code goes into. */
export type CodeLanguage = "typescript" | "javascript";

/** Which texts to write, and how. */
interface Table {
  /** Nothing for the neutral texts. */
  readonly locale: string | undefined;
  readonly language: CodeLanguage;
  readonly helpers: Helpers;
}

/**
 * A function that builds the texts, so that only the locales in use ever are.
 * It stands between `before` and `after`.
 */
export function emitTexts(
  [before, after]: readonly [string, string],
  root: StringGroup,
  locale: string | undefined,
  language: CodeLanguage,
): string[] {
  const helpers = { names: new Map<string, string>(), usesCulture: false };
  const members = emitGroup(root, { locale, language, helpers });
  const head = `${before} (${helpers.usesCulture ? "culture" : ""}) =>`;
  if (helpers.names.size === 0) {
    return block(`${head} ({`, members, `})${after}`);
  }
  return block(`${head} {`, [
    ...[...helpers.names].map(([code, name]) => `const ${name} = ${code};`),
    ...block("return {", members, "};"),
  ], `}${after}`);
}

function emitGroup(group: StringGroup, table: Table): string[] {
  return [...group].flatMap(([name, member]) => {
    if (member instanceof Map) {
      const members = emitGroup(member, table);
      return members.length === 0
        ? []
        : block(`${propertyKey(name)}: {`, members, "},");
    }
    return textsOf(member, table.locale).flatMap(({ key, parts }) => {
      const context = key.slice(member.neutral.key.length);
      if (context && group.has(name + context)) return [];
      return emitString(name + context, member.parameters, parts, table);
    });
  });
}

function textsOf(
  { neutral, translations, variants }: CheckedString,
  locale: string | undefined,
): ParsedText[] {
  if (locale === undefined) return [neutral];
  const text = translations.get(locale);
  return [...text ? [text] : [], ...variants.get(locale) ?? []];
}

function emitString(
  name: string,
  parameters: readonly Use[],
  parts: readonly Part[],
  { helpers, language }: Table,
): string[] {
  const key = propertyKey(name);
  const literal = literalOf(parts);
  if (literal !== undefined && parameters.length === 0) {
    return [`${key}: ${stringLiteral(literal)},`];
  }
  const taken = new Set<string>();
  const all = identifiersOf(parameters, taken);
  const identifiers = new Map(
    parameters.map(({ name }, at) => [name, all[at]]),
  );
  const used = new Set<string>();
  const body = emitParts(parts, { helpers, identifiers, used });
  const returned = `return ${body};`.split("\n")
    .map((line, index) => index === 0 ? line : `  ${line}`);
  if (parameters.length === 0) return block(`get ${key}() {`, returned, "},");

  const unpacks = used.size > 0 && takesNames(parameters);
  const needsSecond = unpacks && parameters.length > 1 &&
    !parameters[1].isOptional;
  const unpacked = parameters.filter(({ name }) => used.has(name));
  if (unpacks) used.add(parameters[0].name);
  if (needsSecond) used.add(parameters[1].name);
  const count = parameters.findLastIndex(({ name }) => used.has(name)) + 1;
  const declared = all.slice(0, count).map((identifier, index) =>
    (used.has(parameters[index].name)
      ? identifier
      : toIdentifier(`_${identifier}`, taken)) +
    (language === "typescript" ? ": unknown" : "")
  );
  if (!unpacks) return arrowMember(name, declared, body);
  helpers.usesCulture = true;
  const test = needsSecond
    ? `isByNameAlone(${all[0]}, ${all[1]})`
    : `isByName(${all[0]})`;
  return block(
    `${key}: (${declared.join(", ")}) => {`,
    [
      `if (culture.${test}) ${emitUnpacking(unpacked, identifiers, all[0])}`,
      ...returned,
    ],
    "},",
  );
}

/** Takes the arguments out of the first. */
function emitUnpacking(
  parameters: readonly Use[],
  identifiers: ReadonlyMap<string, string>,
  first: string,
): string {
  const defaultOf = ({ name, alias }: Use) =>
    alias !== undefined
      ? ` = ${first}[${stringLiteral(alias)}]`
      : name.includes(".")
      ? ` = culture.at(${first}, ${stringLiteral(name)})`
      : "";
  // The defaults read the first, so it is replaced last.
  const isFirst = ({ name }: Use) => Number(identifiers.get(name) === first);
  const ordered = parameters.some(defaultOf)
    ? parameters.toSorted((left, right) => isFirst(left) - isFirst(right))
    : parameters;
  const targets = ordered.map((use) => {
    const identifier = identifiers.get(use.name)!;
    const key = identifier === use.name ? "" : `${propertyKey(use.name)}: `;
    return key + identifier + defaultOf(use);
  });
  return `({ ${targets.join(", ")} } = ${first});`;
}
