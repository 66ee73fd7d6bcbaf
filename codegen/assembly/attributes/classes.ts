import type ts from "typescript";
import { InputError } from "../../base/diagnostics.ts";
import { didYouMean } from "../../base/wording.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import type { Scope } from "./model.ts";
import { parseReference } from "./references.ts";

/** A class, with the exports of the module that it was taken from. */
export interface FoundClass extends Pick<Scope, "exports"> {
  readonly symbol: ts.Symbol;
}

/**
 * The class that a node's text names, else an `InputError`. A bare name is
 * looked for in the scope's exports, then among the globals.
 */
export function findClass(
  scope: Omit<Scope, "reserved">,
  node: ConfigNode,
  text: string,
): FoundClass {
  const { context, program, canImport } = scope;
  const { ts, checker } = program;
  const fail = (cause: string, hint: string) =>
    InputError.at(node.place, {
      code: "attribute-class",
      message: `Cannot use "${text}" as a class: ${cause}`,
      hint,
    });

  const reference = parseReference(context, text);
  const module = reference?.module && program.moduleFor(reference.module);
  if (reference && !module) {
    throw fail(
      "its module is not found",
      "Write a path from the folder of the config, or a specifier that Deno resolves.",
    );
  }
  const exports = module ? program.exportsOf(module) : scope.exports;
  const [first, ...inner] = reference?.names ?? text.split(".");
  let symbol = exports.get(first) ??
    (reference
      ? undefined
      : checker.resolveName(first, undefined, ts.SymbolFlags.Value, false));
  for (const name of inner) {
    const member = symbol && checker.tryGetMemberInModuleExports(name, symbol);
    symbol = member && program.resolve(member);
  }
  if (!symbol && !reference && /[/\\:]|\.[cm]?[jt]sx?$/.test(text)) {
    throw fail(
      "it names a module, but no export",
      `Add the class, as in "${text}#Retry" or "${text}#default".`,
    );
  }
  if (!symbol) {
    throw fail(
      "nothing is exported by that name",
      `${
        didYouMean(first, exports.keys())
      }Export the class, and name it as in "./attrs.ts#Retry".`,
    );
  }
  const isClass = symbol.flags & ts.SymbolFlags.Class ||
    checker.getTypeOfSymbol(symbol).getConstructSignatures().length > 0;
  if (!isClass) throw fail("it is not one", "Name a class.");
  if (!canImport(symbol) && !program.isBuiltIn(symbol)) {
    throw fail("only its type is exported", "Export the class itself.");
  }
  return { symbol, exports };
}
