// The classes of messages that a service handles, wraps or produces.

import type ts from "typescript";
import type { Diagnostics, Place } from "../../base/diagnostics.ts";
import {
  commandTypeOf,
  handlerRolesOf,
  kitNameOf,
  producedTypesOf,
} from "../../messages/kit_types.ts";
import {
  basesOf,
  classDeclarationOf,
  membersOf,
} from "../../messages/lineage.ts";
import { argumentsOf } from "../../messages/type_arguments.ts";
import type { UserProgram } from "../../program/mod.ts";
import { KIT, type Service, type Wiring, type Wirings } from "../model.ts";

type Subject = Pick<Service, "name" | "place" | "lineage">;

export function readWirings(
  program: UserProgram,
  service: Subject,
  diagnostics: Diagnostics,
): Wirings {
  const read = (role: keyof typeof ROLES) =>
    readHierarchies(program, service, role, diagnostics);
  return {
    commands: readCommands(program, service, diagnostics),
    heard: read("EventHandler"),
    wrapped: read("BusMiddleware"),
    events: readProduced(program, service, diagnostics),
  };
}

function readCommands(
  program: UserProgram,
  service: Subject,
  diagnostics: Diagnostics,
): Wiring[] {
  const commands = new Map<ts.Symbol, Wiring>();
  for (const { command, clause } of handlerRolesOf(program, service.lineage)) {
    const place = placeOf(program, clause, service);
    const types = membersOf(command);
    const results = types.map((type) => commandTypeOf(program, type)?.result);
    for (const [index, type] of types.entries()) {
      const wiring = results[index] && toWiring(program, type, place);
      const needsCast = new Set(results).size > 1 ||
        Boolean(classDeclarationOf(program, type.symbol)?.typeParameters);
      if (wiring) commands.set(type.symbol, { ...wiring, needsCast });
      else {
        diagnostics.error(place, {
          code: "service-command-invalid",
          message: `Cannot make ${service.name} the handler of ${
            program.checker.typeToString(type)
          }: that is no command class`,
          hint:
            "Name a class that extends Command, AsyncCommand or StreamCommand. `gen analyze --fix` can add the base.",
        });
      }
    }
  }
  return [...commands.values()];
}

const ROLES = {
  EventHandler: {
    code: "service-event-invalid",
    noun: "a handler",
    hint:
      "Name the class of the events, a union of classes, or `object` for all.",
  },
  BusMiddleware: {
    code: "service-middleware-invalid",
    noun: "middleware",
    hint:
      "Name the class of the messages, a union of classes, or nothing for all.",
  },
} as const;

/** Reads an interface that takes a class with those derived from it. */
function readHierarchies(
  program: UserProgram,
  service: Subject,
  role: keyof typeof ROLES,
  diagnostics: Diagnostics,
): Wiring[] {
  const { ts, checker } = program;
  const found = new Map<ts.Symbol | undefined, Wiring>();
  for (const { symbol, typeArguments, clause } of service.lineage) {
    if (kitNameOf(program, symbol) !== role) continue;
    const place = placeOf(program, clause, service);
    const types = membersOf(typeArguments[0]);
    for (const type of types) {
      const isAll = type.flags &
        (ts.TypeFlags.Never | ts.TypeFlags.NonPrimitive);
      const isClass = classDeclarationOf(program, type.symbol) !== undefined;
      if (isAll) {
        const needsCast = role === "BusMiddleware" &&
          !(type.flags & ts.TypeFlags.Never);
        found.set(undefined, { name: "Object", place, needsCast });
      } else if (
        isClass && !(role === "EventHandler" && commandTypeOf(program, type))
      ) {
        found.set(type.symbol, {
          symbol: type.symbol,
          name: program.nameOf(type.symbol),
          place,
          from: kitNameOf(program, type.symbol) && KIT,
          bases: basesOf(program, type.symbol),
          needsCast: role === "BusMiddleware" && types.length > 1 ||
            argumentsOf(program, type).some(({ flags }) =>
              !(flags & ts.TypeFlags.Unknown)
            ),
        });
      } else {
        const { code, noun, hint } = ROLES[role];
        diagnostics.error(place, {
          code,
          message: `Cannot make ${service.name} ${noun} of ${
            checker.typeToString(type)
          }: that is ${isClass ? "a command" : "no class"}`,
          hint,
        });
      }
    }
  }
  return [...found.values()];
}

function readProduced(
  program: UserProgram,
  { name, place, lineage }: Subject,
  diagnostics: Diagnostics,
): Wiring[] {
  return producedTypesOf(program, lineage).flatMap((type) => {
    const wiring = toWiring(program, type, place);
    if (wiring) return [wiring];
    diagnostics.error(place, {
      code: "service-event-invalid",
      message: `Cannot make ${name} the producer of ${
        program.checker.typeToString(type)
      }: that is not one class`,
      hint: "Name the class of the events, or a base class of them all.",
    });
    return [];
  });
}

function toWiring(
  program: UserProgram,
  { symbol }: ts.Type,
  place: Place,
): Wiring | undefined {
  const declaration = classDeclarationOf(program, symbol);
  return declaration && !program.isKit(declaration)
    ? { symbol, name: program.nameOf(symbol), place }
    : undefined;
}

function placeOf(
  program: UserProgram,
  clause: ts.Node | undefined,
  service: Subject,
): Place {
  return clause && program.isLocal(clause)
    ? program.placeOf(clause)
    : service.place;
}
