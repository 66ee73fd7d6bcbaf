// A checker starts by binding every file and merging every global. This one is
// shown only the files that it needs for that, and meets the others on demand.

import ts from "typescript";
import { bind, complete, isDeferred } from "./deferred_file.ts";

/** What binding leaves on a file. */
interface BoundFile extends ts.SourceFile {
  readonly locals: ts.SymbolTable;
  readonly symbol?: ts.Symbol;
  readonly jsGlobalAugmentations?: ts.SymbolTable;
  readonly moduleAugmentations: readonly {
    readonly text: string;
    readonly parent: { readonly symbol: ts.Symbol };
  }[];
}

// The checker looks these up as it starts. "" holds declarations without a name.
const NEEDED_AT_START = [
  "",
  "Array",
  "Boolean",
  "CallableFunction",
  "Function",
  "IArguments",
  "NewableFunction",
  "Number",
  "Object",
  "ReadonlyArray",
  "RegExp",
  "String",
  "ThisType",
];

/** Makes the program's checker. `onLookUp` hears of each global name that it seeks. */
export function startChecker(
  program: ts.Program,
  builtIns: ReadonlyMap<string, ts.SourceFile>,
  onLookUp: (name: string) => void,
): void {
  const files = program.getSourceFiles();
  const parsed = files.filter((file) => !isDeferred(file));
  parsed.forEach(bind);
  // A built-in that some file adds to must be there to be merged with.
  const merged = new Set([...NEEDED_AT_START, ...parsed.flatMap(globalsOf)]);
  const shown = [...merged].flatMap((name) => builtIns.get(name) ?? [])
    .map(complete);

  // The first answer settles the order of declarations, and so of unions.
  const answers = [[...builtIns.values(), ...files]];
  program.getSourceFiles = () => answers.pop() ?? [...shown, ...parsed];
  const checker = program.getTypeChecker();
  program.getSourceFiles = () => files;

  const globals = checker
    .resolveName("globalThis", undefined, ts.SymbolFlags.Module, false)!
    .exports as Map<string, ts.Symbol>;
  const { get, has, forEach } = Map.prototype;
  function load(escaped: string): void {
    const file = builtIns.get(ts.unescapeLeadingUnderscores(escaped as never));
    if (!file || has.call(globals, escaped)) return;
    (file as BoundFile).locals.forEach((symbol, name) =>
      globals.set(name as string, symbol)
    );
  }
  globals.get = (name) => {
    onLookUp(name);
    load(name);
    return get.call(globals, name);
  };
  globals.has = (name) => globals.get(name) !== undefined;
  // This is how the members of `typeof globalThis` are listed.
  globals.forEach = (visit) => {
    for (const name of builtIns.keys()) {
      load(ts.escapeLeadingUnderscores(name) as string);
    }
    forEach.call(globals, visit);
  };
}

/** Whether a bound file has declarations that others see without importing it. */
export function declaresForOthers(source: ts.SourceFile): boolean {
  const file = source as BoundFile;
  return !file.symbol || file.moduleAugmentations.length > 0 ||
    globalsOf(file).length > 0;
}

/** The names that a bound file declares for all others. */
function globalsOf(source: ts.SourceFile): string[] {
  const file = source as BoundFile;
  return [
    file.symbol ? file.symbol.globalExports : file.locals,
    file.jsGlobalAugmentations,
    ...file.moduleAugmentations.filter(({ text }) => text === "global")
      .map(({ parent }) => parent.symbol.exports),
  ].flatMap((table) => [...table?.keys() ?? []])
    .map(ts.unescapeLeadingUnderscores);
}
