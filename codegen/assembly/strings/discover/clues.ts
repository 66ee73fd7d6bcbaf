// What the files around a project's translations say about them.

import { dirname, join } from "@std/path";
import { canonicalLocale } from "../../../../resources/strings/locale_tags.ts";
import { Diagnostics } from "../../../base/diagnostics.ts";
import {
  type JsonNode,
  membersOf,
  parseJsonSource,
} from "../../../base/json_source.ts";
import { isInside } from "../../../base/paths.ts";
import type { ProjectContext } from "../../../project/context.ts";
import { memberOf, textOf } from "../files/read_json.ts";
import type { SyntaxName } from "../options.ts";

// In order: i18next-icu comes with i18next.
const PACKAGES: [RegExp, SyntaxName][] = [
  [/^i18next-icu$/, "icu"],
  [/^(?:vue-i18n|petite-vue-i18n|@nuxtjs\/i18n)$/, "vue-i18n"],
  [/^@inlang\/paraglide/, "inlang"],
  [/i18next$|^@ngx-translate\/core$/, "i18next"],
  [
    /^(?:react-intl|next-intl|use-intl|svelte-i18n|intl-messageformat|@formatjs\/intl)$/,
    "icu",
  ],
];

/** What a project states or suggests. */
export interface Clues {
  /** The syntax that a manifest of the files states. */
  readonly stated?: SyntaxName;
  /** That of a library which the project depends on. */
  readonly suggested?: SyntaxName;
  readonly defaultLocale?: string;
}

/** Looks in each folder from a file's up to the project's root. The nearest counts. */
export function cluesAround(context: ProjectContext, path: string): Clues {
  const folder = dirname(path);
  if (folder === path || !isInside(context.project.root, folder)) return {};
  const own = cluesIn(context, folder);
  const above = cluesAround(context, folder);
  return {
    stated: own.stated ?? above.stated,
    suggested: own.suggested ?? above.suggested,
    defaultLocale: own.defaultLocale ?? above.defaultLocale,
  };
}

function cluesIn({ inputs }: ProjectContext, folder: string): Clues {
  function read(name: string): JsonNode | undefined {
    const path = join(folder, name);
    return inputs.kind(path) === "file"
      ? new Diagnostics().attempt(() => parseJsonSource(inputs.text(path)))
      : undefined;
  }

  const inlang = read("project.inlang/settings.json");
  const defaultLocale = textOf(inlang, "baseLocale") ??
    textOf(inlang, "sourceLanguageTag") ??
    textOf(read("manifest.json"), "default_locale");
  const names = ["package.json", "deno.json", "deno.jsonc"].map(read).flatMap((
    root,
  ) =>
    ["dependencies", "devDependencies", "imports"].flatMap((name) => {
      const node = memberOf(root, name);
      return node ? membersOf(node).map(({ key }) => key.value as string) : [];
    })
  );
  return {
    stated: memberOf(inlang, "plugin.inlang.messageFormat") && "inlang",
    suggested: PACKAGES.find(([pattern]) =>
      names.some((name) => pattern.test(name))
    )?.[1],
    defaultLocale: defaultLocale && canonicalLocale(defaultLocale),
  };
}
