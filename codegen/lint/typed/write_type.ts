import type ts from "typescript";
import type { Written } from "../facts.ts";
import { addImports } from "../rules/kit_imports.ts";
import type { Modules } from "./modules.ts";

/** A type as it can be written at a node, or nothing where a part is out of reach. */
export function writeType(
  modules: Modules,
  type: ts.Type,
  at: ts.Node,
): Written | undefined {
  const { program } = modules;
  const { ts, checker } = program;
  const { NoTruncation, UseAliasDefinedOutsideCurrentScope } =
    ts.NodeBuilderFlags;
  const node = checker.typeToTypeNode(
    type,
    undefined,
    NoTruncation | UseAliasDefinedOutsideCurrentScope,
  );
  if (!node || program.isUnresolved(type)) return undefined;

  const file = at.getSourceFile();
  const module = modules.moduleOf(file);
  const taken = new Set(modules.namesIn(file).keys());
  const imports = program.importsFor(module.path, taken);
  const meaning = ts.SymbolFlags.Type | ts.SymbolFlags.Alias;
  let inScope: ts.Symbol[] | undefined;
  let isComplete = true;

  function nameFor(symbol: ts.Symbol): string | undefined {
    const { name } = (inScope ??= checker.getSymbolsInScope(at, meaning))
      .find((each) =>
        program.resolve(checker.getExportSymbolOfSymbol(each)) === symbol
      ) ?? {};
    const isHere = symbol.declarations?.[0].getSourceFile() === file;
    return name ?? (isHere ? undefined : imports.type(symbol));
  }

  const text = ts.createPrinter({ removeComments: true }, {
    substituteNode(_, each) {
      // The checker notes on each name that it writes what the name stands for.
      const { symbol } = each as { symbol?: ts.Symbol };
      if (ts.isImportTypeNode(each) || ts.isTypeQueryNode(each)) {
        isComplete = false;
      }
      if (
        !ts.isIdentifier(each) || !symbol ||
        !(symbol.flags & ts.SymbolFlags.Type & ~ts.SymbolFlags.EnumMember)
      ) return each;
      const name = nameFor(symbol);
      isComplete &&= name !== undefined;
      return name ? ts.factory.createIdentifier(name) : each;
    },
  }).printNode(ts.EmitHint.Unspecified, node, file);

  const lines = imports.lines();
  return isComplete
    ? {
      text: text.replace(/\r?\n\s*/g, " ").replaceAll("; }", " }"),
      edits: lines.length > 0 ? [addImports(module, lines)] : [],
    }
    : undefined;
}
