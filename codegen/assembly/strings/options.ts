import { canonicalLocale } from "../../../resources/strings/locale_tags.ts";
import type { ConfigNode } from "../../project/config_node.ts";

/** The `strings` section of the config. */
export interface StringOptions {
  /** The globs, where the config has any. */
  readonly include?: ConfigNode;
  readonly defaultLocale?: string;
  readonly currency?: string;
  readonly requireComplete: boolean;
}

/** Reads and checks the section, which may be absent. */
export function readOptions(section: ConfigNode): StringOptions {
  section.allow(["include", "defaultLocale", "currency", "requireComplete"]);
  const include = section.get("include");
  return {
    include: include.exists ? include : undefined,
    defaultLocale: readCode(
      section.get("defaultLocale"),
      canonicalLocale,
      'a language tag, such as "en" or "pt-BR"',
    ),
    currency: readCode(
      section.get("currency"),
      (code) => /^[a-z]{3}$/i.test(code) ? code.toUpperCase() : undefined,
      'an ISO 4217 code, such as "EUR"',
    ),
    requireComplete: section.get("requireComplete").boolean() ?? false,
  };
}

function readCode(
  node: ConfigNode,
  canonical: (text: string) => string | undefined,
  expected: string,
): string | undefined {
  const text = node.string();
  if (text === undefined) return undefined;
  const code = canonical(text);
  if (code === undefined) {
    node.error({
      code: "config-wrong-value",
      message: `Cannot read the config: ${node.label} cannot be "${text}"`,
      hint: `Write ${expected}.`,
    });
  }
  return code;
}
