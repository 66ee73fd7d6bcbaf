// The private side of the strings: every locale's texts, and the keys.

import { join } from "@std/path";
import { propertyKey, stringLiteral, valueLiteral } from "../../base/escape.ts";
import { block, moduleText } from "../../base/layout.ts";
import type { Section } from "../section.ts";
import { emitTexts, type Syntax } from "./emit_texts.ts";
import type { Catalog, StringGroup } from "./model.ts";

// At each start, Deno reads a TypeScript module along with a source map of twice
// its size. JavaScript has none, so more translated texts than this go there.
const MOST_INLINE_TEXTS = 1000;
const TRANSLATIONS_MODULE = "translations.mjs";

/** Declares `stringCatalog`. */
export function emitCatalog(
  catalog: Catalog,
  out: string,
): Pick<Section, "lines" | "files" | "fileImports"> {
  const count = catalog.strings.reduce(
    (sum, { translations }) => sum + translations.size,
    0,
  );
  if (count <= MOST_INLINE_TEXTS) {
    const members = emitTranslations(catalog, "typescript");
    return { lines: declare(catalog, block("translations: {", members, "},")) };
  }
  const text = moduleText([
    ["// @ts-nocheck: this_assembly.ts has the types of these texts."],
    [
      "/** The texts of each locale. As JavaScript, they load faster. */",
      ...block(
        "export const translations = {",
        emitTranslations(catalog, "javascript"),
        "};",
      ),
    ],
  ]);
  return {
    lines: declare(catalog, ["translations,"]),
    files: [{ path: join(out, TRANSLATIONS_MODULE), text }],
    fileImports: [`import { translations } from "./${TRANSLATIONS_MODULE}";`],
  };
}

function declare(
  { defaultLocale, currency, root }: Catalog,
  translations: readonly string[],
): string[] {
  return block(
    "const stringCatalog = /* @__PURE__ */ new StringCatalog<StringTable>({",
    [
      `defaultLocale: ${stringLiteral(defaultLocale)},`,
      ...currency ? [`currency: ${stringLiteral(currency)},`] : [],
      ...block("keys: () => [", emitKeys(root, []), "],"),
      ...emitTexts("neutral", root, {
        locale: defaultLocale,
        syntax: "typescript",
        textOf: ({ neutral }) => neutral,
      }),
      ...translations,
    ],
    "});",
  );
}

function emitTranslations(
  { locales, root }: Catalog,
  syntax: Syntax,
): string[] {
  return [...locales.keys()].flatMap((locale) =>
    emitTexts(propertyKey(locale), root, {
      locale,
      syntax,
      textOf: ({ translations }) => translations.get(locale),
    })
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
