import type { GeneratorContext } from "../../run/generator.ts";
import type { Section } from "../section.ts";
import { checkStrings } from "./check.ts";
import { checkGaps } from "./check_gaps.ts";
import { emitStrings } from "./emit.ts";
import type { StringFile } from "./model.ts";
import { nameStrings } from "./names.ts";
import type { StringOptions } from "./options.ts";
import { readStrings } from "./read.ts";

/** Reads, checks and emits the strings of these files. */
export async function compileStrings(
  context: GeneratorContext,
  options: StringOptions,
  files: readonly StringFile[],
): Promise<Section | undefined> {
  const { sets, defaultLocale } = await readStrings(context, options, files);
  const { strings, locales } = checkStrings(context, sets);
  if (strings.length === 0) return undefined;
  const catalog = {
    defaultLocale,
    currency: options.currency,
    locales,
    strings,
    root: nameStrings(strings, context.diagnostics),
  };
  return {
    name: "Strings",
    ...emitStrings(catalog, context.project.out),
    notes: checkGaps(context, catalog, options.requireComplete),
  };
}
