// A type that does not resolve hides what a service needs, or what it is.

import type ts from "typescript";
import type { Diagnostics } from "../../base/diagnostics.ts";
import { membersOf } from "../../messages/lineage.ts";
import { argumentsOf } from "../../messages/type_arguments.ts";
import type { UserProgram } from "../../program/mod.ts";
import type { Service } from "../model.ts";

export const UNRESOLVED_HINT =
  'Correct the name or its import. For a type of a `node:` module, add "npm:@types/node" to compilerOptions.types.';

/** Whether a type, or one of its arguments, does not resolve. */
export function hasUnresolved(program: UserProgram, start: ts.Type): boolean {
  const types = new Set([start]);
  for (const type of types) {
    if (program.isUnresolved(type)) return true;
    for (const part of [...membersOf(type), ...argumentsOf(program, type)]) {
      types.add(part);
    }
  }
  return false;
}

export function warnOfUnresolvedBases(
  program: UserProgram,
  { name, lineage }: Service,
  diagnostics: Diagnostics,
): void {
  const bases = lineage.flatMap(({ symbol }) => symbol.declarations ?? [])
    .filter((each) => program.isLocal(each) && !program.isKit(each))
    .flatMap((each) => [...(each as ts.ClassDeclaration).heritageClauses ?? []])
    .flatMap(({ types }) => types);
  for (const base of bases) {
    if (!hasUnresolved(program, program.checker.getTypeAtLocation(base))) {
      continue;
    }
    diagnostics.warn(program.placeOf(base), {
      code: "service-unresolved",
      message:
        `${base.getText()} does not resolve, so ${name} may lack arguments or roles`,
      hint: UNRESOLVED_HINT,
    });
  }
}
