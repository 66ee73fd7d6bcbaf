import type ts from "typescript";
import { toIdentifier } from "../../base/escape.ts";
import { list, moduleText } from "../../base/layout.ts";
import type { ImportTable, UserProgram } from "../../program/mod.ts";
import { type Attribute, render } from "./model.ts";

/** What the module declares, and the globals that it may use. */
export const OWN_NAMES: readonly string[] = [
  "attributes",
  "lookupAttribute",
  "lookupAttributes",
  "Date",
  "InstanceType",
  "URL",
];

const LOOKUPS =
  `/** The attributes that are instances of a class or of its subclasses. */
export function lookupAttributes<T>(
  type: abstract new (...args: never[]) => T,
): T[] {
  const all: readonly unknown[] = attributes;
  return all.filter((attribute): attribute is T => attribute instanceof type);
}

/** The first attribute that is an instance of a class, if any is. */
export function lookupAttribute<T>(
  type: abstract new (...args: never[]) => T,
): T | undefined {
  return lookupAttributes(type)[0];
}`.split("\n");

/** The module. `taken` is the set of names that `imports` avoids. */
export function emitAttributes(
  attributes: readonly Attribute[],
  program: UserProgram,
  imports: ImportTable,
  taken: Set<string>,
): string {
  const nameOf = (symbol: ts.Symbol) => imports.value(symbol) ?? symbol.name;
  // Imports choose their names before variables do.
  const rendered = attributes.map(({ type, args, assignments }) => ({
    type,
    callee: nameOf(type),
    args: args.map((code) => render(code, nameOf)),
    assignments: assignments.map(({ code }) => render(code, nameOf)),
  }));
  const instances = rendered.map(({ type, callee, args, assignments }) => {
    const name = toIdentifier(
      program.nameOf(type).replace(/^./, (first) => first.toLowerCase()),
      taken,
    );
    const declared = program.checker.getDeclaredTypeOfSymbol(type);
    return {
      name,
      type: declared.isClass() && !declared.typeParameters
        ? callee
        : `InstanceType<typeof ${callee}>`,
      lines: [
        ...list(`const ${name} = new ${callee}(`, args, ");"),
        ...assignments.map((assignment) => `${name}${assignment};`),
      ],
    };
  });
  const types = list(
    "export const attributes: readonly [",
    instances.map(({ type }) => type),
    "] = [",
  );
  return moduleText([
    imports.lines(),
    ...instances.map(({ lines }) => lines),
    [
      "/** Every attribute, in the order given. */",
      ...types.slice(0, -1),
      ...list(types.at(-1)!, instances.map(({ name }) => name), "];"),
    ],
    LOOKUPS,
  ]);
}
