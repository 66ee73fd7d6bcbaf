import type { Diagnostics } from "../../../base/diagnostics.ts";
import type { RawText, StringSet } from "../model.ts";
import { SYNTAXES } from "../options.ts";
import { detectSyntax } from "../syntax/detect.ts";

const CODE = "strings-seems-syntax";

/** Warns, once, where the reading without a syntax seems to get the files wrong. */
export function warnOfSyntax(
  sets: readonly StringSet[],
  diagnostics: Diagnostics,
): void {
  const signs = sets.flatMap(({ neutral }) =>
    detectSyntax(neutral.texts) ?? []
  );
  const sign = signs.find(({ misread }) => misread);
  if (sign) {
    const { syntax, raw: { key, place }, misread } = sign;
    return diagnostics.warn(place, {
      code: CODE,
      message:
        `The texts seem to be in the syntax ${syntax}, and are not read as such: "${key}" has ${misread}`,
      hint: `Set talaria.strings.syntax to "${syntax}".`,
    });
  }
  const blanks = sets.flatMap(blanksOf);
  if (blanks.length === 0) return;
  diagnostics.warn(blanks[0].place, {
    code: CODE,
    message:
      `Blank translations show as no text, and seem to be missing ones: ${blanks.length}, such as "${
        blanks[0].key
      }"`,
    hint: `To let them fall back, set talaria.strings.syntax to ${
      signs[0] ? `"${signs[0].syntax}"` : `one of ${SYNTAXES.join(", ")}`
    }.`,
  });
}

function blanksOf({ neutral, translations }: StringSet): RawText[] {
  const filled = new Set(
    neutral.texts.filter(({ text }) => text !== "").map(({ key }) => key),
  );
  return translations.flatMap(({ texts }) =>
    texts.filter(({ key, text, nesting }) =>
      text === "" && nesting && filled.has(key)
    )
  );
}
