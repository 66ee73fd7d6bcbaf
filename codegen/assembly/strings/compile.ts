import type { ProjectContext } from "../../project/context.ts";
import type { Section } from "../section.ts";
import { checkCoverage } from "./check/coverage.ts";
import { checkIntlData } from "./check/intl_data.ts";
import { emitStrings } from "./emit/mod.ts";
import type { Catalog } from "./model.ts";
import { nameStrings } from "./names.ts";

/** Names and emits the strings, and reports what their locales lack. */
export function compileStrings(
  { diagnostics, project }: ProjectContext,
  catalog: Catalog,
): Section {
  checkIntlData(catalog, diagnostics);
  return {
    name: "Strings",
    ...emitStrings(catalog, nameStrings(catalog, diagnostics), project.out),
    notes: checkCoverage(catalog, diagnostics),
  };
}
