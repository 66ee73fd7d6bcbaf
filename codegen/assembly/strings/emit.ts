import { propertyKey, stringLiteral, valueLiteral } from "../../escape.ts";
import { block, list } from "../../layout.ts";
import type { Section } from "../section.ts";
import { emitLiveMembers, emitTypeMembers, typesOf } from "./emit_members.ts";
import { emitTexts } from "./emit_texts.ts";
import type { Catalog, StringGroup } from "./model.ts";

/** The declarations of the section, none of which has a side effect. */
export function emitStrings(
  catalog: Catalog,
): Pick<Section, "imports" | "lines"> {
  const { defaultLocale, locales, root, strings } = catalog;
  const tags = new Set([defaultLocale, ...locales.keys()]);
  return {
    imports: [
      "StringCatalog",
      ...["StringArguments", ...typesOf(strings)].map((name) => `type ${name}`),
    ],
    lines: [
      "/** The app's strings in one locale. */",
      ...block("export interface StringTable {", emitTypeMembers(root), "}"),
      "",
      "/** The app's strings, in the locale set with `setLocale()`. */",
      ...block(
        "export const Strings: StringTable = {",
        emitLiveMembers(root, "stringCatalog.current"),
        "};",
      ),
      "",
      "/** The locales that have texts, the default one first. */",
      ...list(
        "export const stringLocales: readonly [string, ...string[]] = [",
        [...tags].map(stringLiteral),
        "];",
      ),
      "",
      "/** The strings in one locale, whatever `setLocale()` says. */",
      "export function stringsFor(locale: string): StringTable {",
      "  return stringCatalog.tableFor(locale);",
      "}",
      "",
      "/** A string by its key as written, or `undefined` for an unknown key. */",
      "export function lookupString(",
      "  key: string,",
      "  args?: StringArguments,",
      "  locale?: string,",
      "): string | undefined {",
      "  return stringCatalog.lookup(key, args, locale);",
      "}",
      "",
      ...emitCatalog(catalog),
    ],
  };
}

function emitCatalog(catalog: Catalog): string[] {
  const { defaultLocale, currency, locales, root } = catalog;
  const translations = [...locales.keys()].flatMap((locale) =>
    emitTexts(
      propertyKey(locale),
      root,
      locale,
      ({ translations }) => translations.get(locale),
    )
  );
  return block(
    "const stringCatalog = /* @__PURE__ */ new StringCatalog<StringTable>({",
    [
      `defaultLocale: ${stringLiteral(defaultLocale)},`,
      ...currency ? [`currency: ${stringLiteral(currency)},`] : [],
      ...block("keys: () => [", emitKeys(root, []), "],"),
      ...emitTexts("neutral", root, defaultLocale, ({ neutral }) => neutral),
      ...block("translations: {", translations, "},"),
    ],
    "});",
  );
}

function emitKeys(group: StringGroup, path: readonly string[]): string[] {
  return [...group].flatMap(([name, member]) => {
    if (member instanceof Map) return emitKeys(member, [...path, name]);
    const names = member.parameters.map(({ name }) => name);
    const entry = [member.neutral.key, [...path, name]];
    if (names.some((name, index) => name !== `${index}`)) entry.push(names);
    return `${valueLiteral(entry)},`;
  });
}
