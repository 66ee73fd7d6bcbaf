import type ts from "typescript";
import { findIssues } from "../../resources/shapes/session.ts";
import { ShapeError } from "../../resources/shapes/shape_error.ts";
import type { Diagnostics } from "../base/diagnostics.ts";
import { toIdentifier } from "../base/escape.ts";
import type { ImportTable, UserProgram } from "../program/mod.ts";
import { findDiscriminant } from "./discriminants.ts";
import {
  type FactoryModel,
  type Flaw,
  flawOf,
  type Model,
  type ObjectModel,
  partsOf,
  reachableFrom,
  type ReadRoot,
} from "./model.ts";
import { notExportedFlaw, openGenericFlaw } from "./read/flaws.ts";

const CONVERTED = ["bigint", "date", "url", "bytes", "map", "set", "custom"];

/** A member, or a whole type, that a message names. */
interface Blamed {
  readonly name: string;
  readonly node: ts.Node;
}

type Finding = Blamed & { readonly flaw: Flaw };

/** Reports what cannot be built, and gives the factories of all else. */
export function checkRoots(
  roots: readonly ReadRoot[],
  program: UserProgram,
  imports: ImportTable,
  diagnostics: Diagnostics,
): FactoryModel[] {
  const models = reachableFrom(roots.map(({ model }) => model));
  const first = dependentsFinder(models);
  const needing = dropDispensable(models, first(flawOf))
    ? dependentsFinder(models)
    : first;
  const broken = needing(flawOf);
  const converted = needing(isConverted);

  const seen = new Set<Model>();
  const report = ({ name, node, flaw }: Finding) =>
    diagnostics.error(program.placeOf(node), {
      ...flaw,
      message: `Cannot build ${name} from data: ${flaw.message}`,
    });
  const sound = roots.filter((root) => {
    const { symbol, model, reason, node, isGeneric } = root;
    const name = program.nameOf(symbol);
    const own = !imports.has(symbol, "type")
      ? notExportedFlaw(name)
      : isGeneric && !broken.has(model)
      ? openGenericFlaw(name)
      : undefined;
    if (!own && !broken.has(model)) return true;
    if (reason === "reached") return false;
    const isAsked = reason !== "message";
    const findings = own
      ? [{ name, node, flaw: own }]
      : findFlaws(model, { name, node }, broken, isAsked ? seen : new Set());
    if (isAsked) findings.forEach(report);
    else warnOfMessage(name, findings[0], program, diagnostics);
    return false;
  });

  for (const model of models) {
    if (model.kind !== "custom" || !broken.has(model.base!)) continue;
    const blamed = { name: model.name!, node: model.symbol.valueDeclaration! };
    if (model.needsBase) {
      findFlaws(model.base!, blamed, broken, seen).forEach(report);
    }
    model.base = undefined;
  }
  for (const model of models) {
    if (model.kind === "union") findDiscriminant(model);
  }
  for (const model of models) {
    if (model.kind === "object" && !broken.has(model)) {
      checkDefaults(model, diagnostics);
    }
  }
  const names = nameFactories(sound, program, diagnostics);
  return sound.map((root, index) => ({
    ...root,
    exportName: names[index],
    isPlain: !converted.has(root.model),
  }));
}

/** Takes out the fields that need not and cannot be built. Tells whether there were any. */
function dropDispensable(models: Set<Model>, broken: Set<Model>): boolean {
  let hasDropped = false;
  for (const model of models) {
    if (model.kind !== "object" || !broken.has(model)) continue;
    model.fields = model.fields.filter(({ key, shape, isDispensable }) => {
      if (!isDispensable || !broken.has(shape)) return true;
      (model.ignored ??= []).push(key);
      hasDropped = true;
      return false;
    });
  }
  return hasDropped;
}

/** Gives a function that finds the models which pass a test, and all that need those. */
function dependentsFinder(
  models: Set<Model>,
): (test: (model: Model) => unknown) => Set<Model> {
  const users = new Map([...models].map((model) => [model, [] as Model[]]));
  for (const model of models) {
    for (const part of partsOf(model)) users.get(part)!.push(model);
  }
  return (test) => {
    const found = new Set([...models].filter(test));
    for (const model of found) {
      for (const user of users.get(model)!) found.add(user);
    }
    return found;
  };
}

function isConverted(model: Model): boolean {
  return CONVERTED.includes(model.kind) || (model.kind === "object" &&
    (model.construction !== undefined ||
      model.fields.some((field) => field.default !== undefined)));
}

/** Each flaw below a model, at the nearest member that the user can edit. */
function findFlaws(
  root: Model,
  start: Blamed,
  broken: Set<Model>,
  seen: Set<Model>,
): Finding[] {
  const findings: Finding[] = [];
  const pending: [Model, Blamed][] = [[root, start]];
  for (const [from, blamed] of pending) {
    const parts = new Set([from]);
    for (const model of parts) {
      if (!broken.has(model)) continue;
      const flaw = flawOf(model);
      const fields = model.kind === "object" ? model.fields : [];
      if (flaw) {
        // One method of a package's interface speaks for the dozens beside it.
        const isKnown = findings.some((found) =>
          found.node === blamed.node && found.flaw.message === flaw.message
        );
        if (!isKnown) findings.push({ ...blamed, flaw });
      } else if (model.kind !== "object") {
        partsOf(model).forEach((part) => parts.add(part));
      } else if (!seen.has(model)) {
        seen.add(model);
        model.indexes?.forEach(({ shape }) => parts.add(shape));
        const owner = model.name?.replace(/<.*/, "") ?? blamed.name;
        for (const { key, shape, node } of fields) {
          pending.push([
            shape,
            node
              ? { name: `${owner}.${key}`, node }
              : { name: `${blamed.name}.${key}`, node: blamed.node },
          ]);
        }
      }
    }
  }
  return findings;
}

/** A `messageName` may be there for telemetry alone, so a missing factory is no error. */
function warnOfMessage(
  message: string,
  { name, node, flaw }: Finding,
  program: UserProgram,
  diagnostics: Diagnostics,
): void {
  const cause = name === message ? flaw.message : `in ${name}, ${flaw.message}`;
  diagnostics.warn(program.placeOf(node), {
    code: "shape-message-skipped",
    message:
      `The message ${message} gets no factory, so it cannot be mapped or bridged: ${cause}`,
    hint: `${flaw.hint} If it needs no factory, tag the class with @noShape.`,
  });
}

function checkDefaults(model: ObjectModel, diagnostics: Diagnostics): void {
  model.fields.forEach((field, index) => {
    if (field.default === undefined) return;
    const issues = findIssues(field.shape, field.default);
    if (issues.length === 0) return;
    // A mapped or generic member need not fit the default of the one that it comes from.
    if (!field.defaultPlace) {
      return void Object.assign(model.fields[index], { default: undefined });
    }
    diagnostics.error(field.defaultPlace, {
      code: "shape-default-invalid",
      message:
        new ShapeError(`use the @default of ${field.key}`, issues).message,
      hint: "Write JSON that the member accepts as input.",
    });
  });
}

/** The exported names. Only a tag's name must be unique; other types give way. */
function nameFactories(
  roots: readonly ReadRoot[],
  program: UserProgram,
  diagnostics: Diagnostics,
): string[] {
  const owners = new Map<string, ReadRoot>();
  const stems = new Set(roots.map(({ name }) => name));
  return roots.map((root) => {
    const owner = owners.get(root.name);
    if (!owner) owners.set(root.name, root);
    else if (root.reason === "tag") {
      const { file, line } = program.placeOf(owner.node);
      diagnostics.error(program.placeOf(root.node), {
        code: "shape-name-duplicate",
        message:
          `Cannot name a factory ${root.name}Factory: the type at ${file}:${line} has that name too`,
        hint: "Give one of them another name, as in `@shape OtherName`.",
      });
    }
    return toIdentifier(
      `${owner ? toIdentifier(root.name, stems) : root.name}Factory`,
    );
  });
}
