import type ts from "typescript";
import type { Diagnostics, Place } from "../../base/diagnostics.ts";
import {
  commandTypeOf,
  handlerRolesOf,
  producedTypesOf,
} from "../../messages/kit_types.ts";
import {
  type Ancestor,
  classDeclarationOf,
  membersOf,
} from "../../messages/lineage.ts";
import type { ImportTable, UserProgram } from "../../program/mod.ts";
import type { Service, ServiceModel, Wiring } from "../model.ts";
import { readDependency } from "./dependencies.ts";
import { Providers } from "./providers.ts";
import { findTagged, type Tagged } from "./tags.ts";

/** Reads the tagged declarations, with what each needs, handles and produces. */
export function readServices(
  program: UserProgram,
  imports: ImportTable,
  diagnostics: Diagnostics,
): ServiceModel {
  const { ts, checker } = program;
  const providers = new Providers(program, imports);
  const lineages = new Map<Service, Ancestor[]>();
  for (const tagged of findTagged(program, diagnostics)) {
    const service = toService(program, tagged);
    const type = checker.getDeclaredTypeOfSymbol(service.symbol);
    // On a command, the tag speaks of its handler.
    if (service.isExternal && commandTypeOf(program, type)) continue;
    if (providers.declaredAs(service.symbol)) continue;
    lineages.set(service, providers.add(service));
    if (tagged.node.typeParameters) {
      diagnostics.error(service.place, {
        code: "service-generic",
        message: `Cannot register ${service.name}: it has type parameters`,
        hint: "Tag a subclass or a type alias that fills them in.",
      });
    }
  }

  for (const [service, lineage] of lineages) {
    service.commands.push(...readCommands(service, lineage));
    service.events.push(...readEvents(service, lineage));
    if (service.isExternal) continue;
    for (const parameter of parametersOf(service)) {
      service.dependencies.push(
        readDependency(program, providers, service, parameter),
      );
    }
    // The host can ask for an abstract base, even where no constructor does.
    for (const { symbol } of lineage) {
      const base = classDeclarationOf(program, symbol);
      if (!base || !program.isLocal(base) || program.isKit(base)) continue;
      providers.roleFor(checker.getDeclaredTypeOfSymbol(symbol));
    }
  }
  return { services: [...lineages.keys()], roles: providers.roles };

  function parametersOf(
    { symbol, name, place }: Service,
  ): readonly ts.Symbol[] {
    const signatures = checker.getTypeOfSymbol(symbol).getConstructSignatures();
    // The parameters of a base such as ReadableStream are no services.
    const needsNothing = signatures.some(({ declaration }) =>
      declaration && !program.isLocal(declaration) &&
      declaration.parameters.every((each) =>
        checker.isOptionalParameter(each as ts.ParameterDeclaration) ||
        ts.isRestParameter(each)
      )
    );
    if (needsNothing && signatures.length > 1) return [];
    const [longest] = signatures.toSorted((left, right) =>
      right.parameters.length - left.parameters.length
    );
    const declaration = longest?.declaration;
    const isHidden = declaration && ts.getCombinedModifierFlags(declaration) &
        ts.ModifierFlags.NonPublicAccessibilityModifier;
    if (!isHidden) return longest?.parameters ?? [];
    diagnostics.error(place, {
      code: "service-constructor-hidden",
      message: `Cannot make ${name}: its constructor is not public`,
      hint:
        "Give it a public constructor, or write `@service external` and supply it yourself.",
    });
    return [];
  }

  function readCommands(service: Service, lineage: Ancestor[]): Wiring[] {
    const commands = new Map<ts.Symbol, Wiring>();
    for (const { command, clause } of handlerRolesOf(program, lineage)) {
      const place = clause ? program.placeOf(clause) : service.place;
      const types = membersOf(command);
      const results = types.map((type) => commandTypeOf(program, type)?.result);
      for (const [index, type] of types.entries()) {
        const wiring = results[index] && toWiring(type, place);
        const needsCast = new Set(results).size > 1 ||
          Boolean(classDeclarationOf(program, type.symbol)?.typeParameters);
        if (wiring) commands.set(type.symbol, { ...wiring, needsCast });
        else {
          diagnostics.error(place, {
            code: "service-command-invalid",
            message: `Cannot make ${service.name} the handler of ${
              checker.typeToString(type)
            }: that is no command class`,
            hint:
              "Name a class that extends Command, AsyncCommand or StreamCommand. `gen analyze --fix` can add the base.",
          });
        }
      }
    }
    return [...commands.values()];
  }

  function readEvents({ name, place }: Service, lineage: Ancestor[]): Wiring[] {
    return producedTypesOf(program, lineage).flatMap((type) => {
      const wiring = toWiring(type, place);
      if (wiring) return [wiring];
      diagnostics.error(place, {
        code: "service-event-invalid",
        message: `Cannot make ${name} the producer of ${
          checker.typeToString(type)
        }: that is not one class`,
        hint: "Name the class of the events, or a base class of them all.",
      });
      return [];
    });
  }

  function toWiring({ symbol }: ts.Type, place: Place): Wiring | undefined {
    const declaration = classDeclarationOf(program, symbol);
    return declaration && !program.isKit(declaration)
      ? { symbol, name: program.nameOf(symbol), place }
      : undefined;
  }
}

function toService(
  program: UserProgram,
  { node, lifetime, isExternal }: Tagged,
): Service {
  const symbol = program.symbolAt(node)!;
  return {
    symbol,
    name: program.nameOf(symbol),
    isClass: program.ts.isClassDeclaration(node),
    place: program.placeOf(node),
    lifetime,
    isExternal,
    dependencies: [],
    commands: [],
    events: [],
  };
}
