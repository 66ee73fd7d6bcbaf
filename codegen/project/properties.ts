import type { Problem } from "../base/diagnostics.ts";
import { didYouMean } from "../base/wording.ts";
import type { ConfigNode } from "./config_node.ts";

/** A property's value by name. */
export type Properties = ReadonlyMap<string, string>;

/**
 * Settles each property: the command line, else the environment, else the config.
 * The environment counts only for declared names, so none is embedded by accident.
 */
export function readProperties(
  manifest: ConfigNode,
  overrides: Properties,
  fallbackVersion = "0.0.0",
): Properties {
  const properties = new Map([
    ["Version", manifest.get("version").verbatim() ?? fallbackVersion],
    ["Configuration", "Debug"],
  ]);
  for (
    const [name, node] of manifest.get("talaria").get("properties").entries()
  ) {
    const declared = node.type === "number" || node.type === "boolean"
      ? node.sourceText
      : node.verbatim();
    const fromEnvironment = isVariableName(name)
      ? Deno.env.get(name)
      : undefined;
    // Only the config's own text is expanded, with the properties above it.
    properties.set(
      name,
      overrides.get(name) ?? fromEnvironment ??
        expandProperties(
          declared ?? "",
          new Map([...properties, ...overrides]),
          (problem) => node.error(problem),
        ),
    );
  }
  return new Map([...properties, ...overrides]);
}

/** The names that are built in, or that a `talaria` section declares. */
export function declaredProperties(config: ConfigNode): string[] {
  return [
    "Version",
    "Configuration",
    ...config.get("properties").entries().map(([name]) => name),
  ];
}

/** Replaces each `$(Name)`. `$$(` stands for the text `$(`. */
export function expandProperties(
  text: string,
  properties: Properties,
  report: (problem: Problem) => void,
): string {
  return text.replace(
    /\$\$\(|\$\(([\p{L}_][\p{L}\p{N}_.-]*)\)/gu,
    (whole, name?: string) => {
      if (name === undefined) return "$(";
      if (!properties.has(name)) report(undeclaredProperty(name, properties));
      return properties.get(name) ?? whole;
    },
  );
}

/** The problem of naming a property that does not exist. */
export function undeclaredProperty(
  name: string,
  properties: Properties,
): Problem {
  return {
    code: "property-undeclared",
    message: `Cannot use $(${name}): no such property is declared`,
    hint: `${
      didYouMean(name, properties.keys())
    }Declare it in talaria.properties, or write $$( for the text $(.`,
  };
}

/** Whether the environment can hold a variable of this name. */
export function isVariableName(name: string): boolean {
  return /^[^=\0]+$/.test(name);
}
