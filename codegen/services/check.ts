import type ts from "typescript";
import type { Diagnostics, Place } from "../base/diagnostics.ts";
import type { ImportTable } from "../program/mod.ts";
import { checkCycles, checkLifetimes, DependencyChains } from "./chains.ts";
import type { Dependency, Named, Service } from "./model.ts";

const WAYS_OUT: Record<Dependency["wanted"], (type: string) => string> = {
  class: (type) =>
    `Tag ${type} with @service in a file of talaria.sources, or with \`@service external\` if the host supplies it.`,
  role: (type) =>
    `Tag a class that implements ${type} with @service, or ${type} itself with \`@service external\` if the host supplies it.`,
  value: () =>
    "Give the parameter a default, or a type alias that is tagged `@service external`.",
  unresolved: () => "Correct the name or its import.",
};

/** Reports all that would make the container fail at run time. */
export function checkServices(
  services: readonly Service[],
  imports: ImportTable,
  diagnostics: Diagnostics,
): void {
  const chains = new DependencyChains(services);
  const handlers = new Map<ts.Symbol, Service>();

  function checkExported(
    { symbol, name }: Named,
    use: "type" | "value",
    place: Place,
    chain: string,
  ): void {
    if (imports.has(symbol, use)) return;
    diagnostics.error(place, {
      code: "service-not-exported",
      message: `Cannot register ${chain}: ${name} is not exported`,
      hint: `Export ${name}, so that services.ts can import it.`,
    });
  }

  for (const service of services) {
    const { name, place, isClass, commands, events } = service;
    checkExported(
      service,
      isClass ? "value" : "type",
      place,
      chains.to(service),
    );
    for (const message of [...commands, ...events]) {
      checkExported(
        message,
        "value",
        message.place,
        `${name} for ${message.name}`,
      );
    }
    for (const dependency of service.dependencies) {
      checkDependency(dependency, () => chains.to(service), diagnostics);
    }
    for (const command of commands) {
      const first = handlers.get(command.symbol);
      if (!first) handlers.set(command.symbol, service);
      else {
        diagnostics.error(command.place, {
          code: "service-duplicate-handler",
          message:
            `Cannot make ${name} the handler of ${command.name}: ${first.name} handles it too`,
          hint: "A command has one handler. Take @service off the other.",
        });
      }
    }
  }
  checkCycles(services, diagnostics);
  checkLifetimes(services, diagnostics);
}

function checkDependency(
  { kind, providers, fallback, wanted, parameter, typeName, place }: Dependency,
  chain: () => string,
  diagnostics: Diagnostics,
): void {
  if (kind === "bus" || kind === "container") return;
  if (providers.length === 0 && !fallback) {
    diagnostics.error(place, {
      code: "service-missing",
      message: `Cannot resolve ${chain()} -> ${typeName}: ${
        wanted === "unresolved"
          ? `the type of the parameter ${parameter} does not resolve`
          : `no service fits the parameter ${parameter}`
      }`,
      hint: WAYS_OUT[wanted](typeName),
    });
  } else if (kind === "one" && providers.length > 1) {
    diagnostics.error(place, {
      code: "service-ambiguous",
      message: `Cannot resolve ${chain()} -> ${typeName}: ${
        providers.map(({ name }) => name).join(" and ")
      } fit the parameter ${parameter}`,
      hint: `Ask for one of them by its own name, or for all as ${typeName}[].`,
    });
  }
}
