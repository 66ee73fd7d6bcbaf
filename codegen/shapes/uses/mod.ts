// A bundler cannot drop a method. So each factory is given only the modes that
// the project calls on it, and a bundle holds no code for the others.

import { join } from "@std/path";
import { InputError } from "../../base/diagnostics.ts";
import type { UserProgram } from "../../program/mod.ts";
import type { ProjectContext } from "../../project/context.ts";
import { classOf, type FactoryModel } from "../model.ts";
import { type Mode, MODES, type Settings } from "../settings.ts";
import { Flow } from "./flow.ts";
import { findScripts } from "./scripts.ts";
import type { Use } from "./syntax.ts";
import { takesWhole } from "./whole_modules.ts";

/** What one factory must bring. */
export interface Needs {
  readonly modes: readonly Mode[];
  /** Whether a short cut for `is` would be used. */
  readonly isTested: boolean;
  /** Whether one for `coerce` would. */
  readonly isCoerced: boolean;
}

export function findNeeds(
  context: ProjectContext,
  program: UserProgram,
  factories: readonly FactoryModel[],
  { modes: chosen }: Settings,
): Needs[] {
  const isListed = Array.isArray(chosen);
  // Version 0.1 had `jsonSchema` in every bundle, whoever called it.
  const kept = chosen === "used" ? [] : chosen ?? ["jsonSchema"];
  const isShared = !isListed && isPackage(context);
  const uses = usesOf(context, program, factories);

  return factories.map(({ reason }, index) => {
    const found = uses?.[index] ?? ["open"];
    // What the project never calls is there for another project.
    const isOpen = found.includes("open") || isShared ||
      (found.length === 0 && !isListed);
    const modes = MODES.filter((mode) =>
      isOpen || found.includes(mode) || kept.includes(mode)
    );
    // Short cuts for every message class would double the file.
    const mayBeHot = reason === "tag" && (isOpen || found.length === 0);
    return {
      modes,
      isTested: mayBeHot || found.includes("is"),
      isCoerced: (mayBeHot && modes.includes("coerce")) ||
        found.includes("coerce"),
    };
  });
}

/** The uses of each factory, or `undefined` where they cannot be told. */
function usesOf(
  context: ProjectContext,
  program: UserProgram,
  factories: readonly FactoryModel[],
): Use[][] | undefined {
  const scripts = unlessUnreadable(() => findScripts(context, program));
  if (!scripts) return undefined;
  const flow = new Flow(program, scripts);
  const uses = factories.map(({ exportName, model, symbol, isMessage }) => {
    const isClass = classOf(model) === symbol;
    return [
      ...flow.ofExport(exportName, "factory"),
      ...isClass ? flow.ofExport("Dynamically", "dynamic") : [],
      ...isClass && isMessage ? flow.ofExport("mapper", "mapper") : [],
    ];
  });
  const paths = ["factories", ...[...flow.exporters].map(({ path }) => path)];
  const aliases = Object.entries(
    Object(context.manifest.get("imports").value),
  ).map(([name, target]) => [name, String(target)] as const);
  return takesWhole(program, scripts, paths, new Map(aliases))
    ? uses.map((found) => [...found, "open"])
    : uses;
}

function isPackage({ manifest, inputs, project }: ProjectContext): boolean {
  const path = join(project.root, "package.json");
  return manifest.get("exports").exists ||
    (inputs.kind(path) === "file" &&
      /"exports"\s*:/.test(inputs.searchable(path)));
}

/** A file that is no source must not fail the run. */
function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
