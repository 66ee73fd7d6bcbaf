import { stringLiteral } from "../../base/escape.ts";
import { block, list } from "../../base/layout.ts";
import type { Section } from "../section.ts";
import { emitCatalog } from "./emit_catalog.ts";
import { emitLiveMembers, emitTypeMembers, typesOf } from "./emit_members.ts";
import type { Catalog } from "./model.ts";

/** The declarations of the section, none of which has a side effect. */
export function emitStrings(
  catalog: Catalog,
  out: string,
): Omit<Section, "name"> {
  const { defaultLocale, locales, root, strings } = catalog;
  const tags = new Set([defaultLocale, ...locales.keys()]);
  const { lines, ...modules } = emitCatalog(catalog, out);
  return {
    ...modules,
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
      ...lines,
    ],
  };
}
