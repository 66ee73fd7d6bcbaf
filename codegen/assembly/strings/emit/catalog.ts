// The private side of the strings: every locale's texts, and the keys.

import { join } from "@std/path";
import {
  importSpecifier,
  propertyKey,
  stringLiteral,
  toIdentifier,
  typeKey,
  valueLiteral,
} from "../../../base/escape.ts";
import { block, moduleText } from "../../../base/layout.ts";
import { LAZY_FOLDER } from "../../../project/project_files.ts";
import type { Section } from "../../section.ts";
import type { Catalog, StringGroup } from "../model.ts";
import { leavesOf } from "../names.ts";
import { takesNames } from "./members.ts";
import { type CodeLanguage, emitTexts } from "./texts.ts";

// At each start, Deno reads a TypeScript module along with a source map of twice
// its size. JavaScript has none, so more translated texts than this go there.
const MOST_INLINE_TEXTS = 1000;
const TRANSLATIONS_MODULE = "translations.mjs";
const NO_CHECK = [
  "// @ts-nocheck: this_assembly.ts has the types of these texts.",
];

/** Members of the catalog's source, with the modules that they need. */
type Code = Pick<Section, "lines" | "files" | "fileImports">;

/** Declares `stringCatalog`, as an instance of the class of that name. */
export function emitCatalog(
  catalog: Catalog,
  root: StringGroup,
  className: string,
  out: string,
): Code {
  const { defaultLocale, namespace, options: { currency, syntax } } = catalog;
  const formats = emitFormats(catalog, out);
  const translations = emitTranslations(catalog, root, out);
  const lines = block(
    `const stringCatalog = /* @__PURE__ */ new ${className}<StringTable>({`,
    [
      `defaultLocale: ${stringLiteral(defaultLocale)},`,
      ...currency ? [`currency: ${stringLiteral(currency)},`] : [],
      ...namespace ? [`namespace: ${valueLiteral(namespace)},`] : [],
      ...syntax === "i18next" ? ["hasContexts: true,"] : [],
      ...formats.lines,
      ...emitKeys(root, namespace === true),
      ...emitTexts(["neutral:", ","], root, undefined, "typescript"),
      ...translations.lines,
    ],
    "});",
  );
  return {
    lines,
    files: translations.files,
    fileImports: [
      ...formats.fileImports ?? [],
      ...translations.fileImports ?? [],
    ],
  };
}

function emitFormats({ options: { formats } }: Catalog, out: string): Code {
  if (formats.size === 0) return { lines: [] };
  const importer = join(out, "this_assembly.ts");
  const taken = new Set<string>();
  const all = [...formats].map(([name, path]) => ({
    name,
    local: toIdentifier(`${name}TextFormat`, taken),
    from: importSpecifier(importer, path),
  }));
  const members = all.map(({ name, local }) =>
    `${propertyKey(name)}: ${local},`
  );
  return {
    lines: block("formats: {", members, "},"),
    fileImports: all.map(({ name, local, from }) =>
      `import { ${typeKey(name)} as ${local} } from ${from};`
    ),
  };
}

function emitTranslations(
  { locales, strings, defaultLocale, options: { lazy } }: Catalog,
  root: StringGroup,
  out: string,
): Code {
  const tags = [...locales.keys()];
  const membersOf = (tags: string[], language: CodeLanguage) =>
    tags.flatMap((tag) =>
      emitTexts([`${propertyKey(tag)}:`, ","], root, tag, language)
    );
  const inline = (tags: string[]) =>
    block("translations: {", membersOf(tags, "typescript"), "},");
  if (lazy) {
    const others = tags.filter((tag) => tag !== defaultLocale);
    const nameOf = (tag: string) => `strings_${tag.toLowerCase()}.mjs`;
    const loaders = others.map((tag) =>
      `${propertyKey(tag)}: () => import("./${LAZY_FOLDER}/${nameOf(tag)}"),`
    );
    return {
      lines: [
        ...inline(tags.filter((tag) => tag === defaultLocale)),
        ...block("lazy: {", loaders, "},"),
      ],
      files: others.map((tag) => ({
        path: join(out, LAZY_FOLDER, nameOf(tag)),
        text: moduleText([NO_CHECK, [
          `/** The texts of ${tag}. */`,
          ...emitTexts(["export default", ";"], root, tag, "javascript"),
        ]]),
      })),
    };
  }

  const count = strings.reduce((sum, each) => sum + each.translations.size, 0);
  if (count <= MOST_INLINE_TEXTS) return { lines: inline(tags) };
  const text = moduleText([NO_CHECK, [
    "/** The texts of each locale. As JavaScript, they load faster. */",
    ...block(
      "export const translations = {",
      membersOf(tags, "javascript"),
      "};",
    ),
  ]]);
  return {
    lines: ["translations,"],
    files: [{ path: join(out, TRANSLATIONS_MODULE), text }],
    fileImports: [`import { translations } from "./${TRANSLATIONS_MODULE}";`],
  };
}

/** Lists only the keys that the catalog cannot tell from the texts, to keep bundles small. */
function emitKeys(root: StringGroup, hasNamespaces: boolean): string[] {
  const all = leavesOf(root);
  const listedWith = (separator: string) =>
    all.filter(([path, { key, parameters }]) => {
      const joined = hasNamespaces
        ? `${path[0]}:${path.slice(1).join(separator)}`
        : path.join(separator);
      return key !== joined || parameters.length > 0 && !takesNames(parameters);
    });
  const [dotted, underscored] = [".", "_"].map(listedWith);
  const isDotted = dotted.length <= underscored.length;
  const entries = (isDotted ? dotted : underscored).map(([path, string]) => {
    const names = string.parameters.map(({ name }) => name);
    const entry: unknown[] = [string.key, path];
    if (takesNames(string.parameters)) entry.push(true);
    else if (names.some((name, index) => name !== `${index}`)) {
      entry.push(names);
    }
    return `${valueLiteral(entry)},`;
  });
  return [
    ...isDotted ? [] : ['separator: "_",'],
    ...block("keys: () => [", entries, "],"),
  ];
}
