import type { Diagnostics } from "../../base/diagnostics.ts";
import type { ImportTable, UserProgram } from "../../program/mod.ts";
import type { ReadRoot, Root } from "../model.ts";
import type { Settings } from "../settings.ts";
import { findRoots, isMessageClass } from "./roots.ts";
import { TypeReader } from "./type_reader.ts";

/** Reads the types that ask for a factory, and then the exported ones that they reach. */
export function readRoots(
  program: UserProgram,
  imports: ImportTable,
  diagnostics: Diagnostics,
  settings: Settings,
): ReadRoot[] {
  const { checker, ts } = program;
  const reader = new TypeReader(program, imports, diagnostics, settings);

  function read(root: Root): ReadRoot {
    const { symbol } = root;
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    const model = reader.read(type, { alias });
    reader.finish();
    return {
      ...root,
      model,
      many: reader.manyOf(type),
      isGeneric: reader.isGeneric(symbol),
      isMessage: isMessageClass(program, type.symbol),
    };
  }

  const asked = findRoots(program, diagnostics);
  const roots = [...asked.values()].map(read);
  const [own, foreign]: ReadRoot[][] = [[], []];
  for (const symbol of reader.reached) {
    if (asked.has(symbol) || !imports.has(symbol, "type")) continue;
    const node = symbol.declarations![0];
    const name = program.nameOf(symbol);
    const root = read({ symbol, name, reason: "reached", node });
    (program.isLocal(node) ? own : foreign).push(root);
  }
  // The first of a name gets the plain factory name, which is not for a package to take.
  return [...roots, ...own, ...foreign];
}
