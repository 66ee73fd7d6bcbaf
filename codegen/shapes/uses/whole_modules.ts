// Code that takes a module as one object can reach a factory without its name.

import type ts from "typescript";
import type { UserProgram } from "../../program/mod.ts";
import { isRead, passesOn } from "./syntax.ts";
import type { Script } from "./scripts.ts";

const WHOLE_IMPORT =
  /(?:\*\s*(?:as\s+\S+\s+)?from|\bimport\s*\((?:\s*\/\*[^*]*\*\/)?)\s*["'`]([^"'`\n]+)/g;

/**
 * Whether a script may take one of some modules whole. A module is known by the
 * last word of its path, which holds under most aliases; `aliases` has the others.
 */
export function takesWhole(
  program: UserProgram,
  scripts: readonly Script[],
  paths: readonly string[],
  aliases: ReadonlyMap<string, string>,
): boolean {
  const wordsFor = (specifier: string) =>
    wordsOf(aliases.get(specifier) ?? specifier);
  const importers = scripts.map((script) => ({
    script,
    words: [...script.text.matchAll(WHOLE_IMPORT)]
      .flatMap(([, specifier]) => wordsFor(specifier)),
  })).filter(({ words }) => words.length > 0);

  const reached = new Set(paths.flatMap(wordsOf));
  for (const word of reached) {
    for (const { script, words } of importers) {
      if (!words.includes(word)) continue;
      if (script.isOpaque) return true;
      for (const { text, parent } of script.index.wholeImports) {
        if (!wordsFor(text).includes(word)) continue;
        if (program.ts.isExportDeclaration(parent) && !parent.exportClause) {
          for (const each of wordsOf(script.path)) reached.add(each);
        } else if (!isOnlyPickedFrom(program, script, parent)) return true;
      }
    }
  }
  return false;
}

/** `api/index.ts` is imported as `api` too. */
function wordsOf(path: string): string[] {
  const [file, folder = ""] = path.replace(/\.[mc]?[jt]sx?$/i, "")
    .split(/[\\/]/).reverse();
  return file === "index" ? [file, folder] : [file];
}

/** Whether each use of a module's object names the export that it wants. */
function isOnlyPickedFrom(
  program: UserProgram,
  script: Script,
  node: ts.Node,
): boolean {
  const { ts } = program;
  const isPicked = ({ parent }: ts.Node) =>
    ts.isPropertyAccessExpression(parent) && parent.name.text !== "then";
  const isSafe = (name: ts.Node): boolean =>
    ts.isIdentifier(name)
      ? script.index.names.get(name.text)!.every((each) =>
        !ts.isExportSpecifier(each.parent) &&
        (!isRead(ts, each) || isPicked(each))
      )
      : ts.isObjectBindingPattern(name) &&
        name.elements.every(({ dotDotDotToken, propertyName }) =>
          !dotDotDotToken && (!propertyName || ts.isIdentifier(propertyName))
        );

  if (ts.isImportDeclaration(node)) {
    return isSafe(
      (node.importClause!.namedBindings as ts.NamespaceImport).name,
    );
  }
  if (ts.isExportDeclaration(node)) return false;
  let value = node;
  while (passesOn(ts, value.parent, value)) value = value.parent;
  const { parent } = value;
  // Until it is awaited, the object is hidden in a promise.
  if (!ts.isAwaitExpression(node.parent)) return false;
  return ts.isVariableDeclaration(parent)
    ? !(ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export) &&
      isSafe(parent.name)
    : isPicked(value) || ts.isExpressionStatement(parent);
}
