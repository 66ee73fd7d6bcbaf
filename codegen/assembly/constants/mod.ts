import type { GeneratorContext } from "../../run/generator.ts";
import { nest } from "../members.ts";
import type { Section } from "../section.ts";
import { emitConstants } from "./emit.ts";
import {
  type Constant,
  readConstants,
  readFileConstants,
  readProjectProperties,
} from "./read.ts";

export function projectSection(context: GeneratorContext): Section | undefined {
  const constants = readProjectProperties(context);
  return section(context, "Project", "The build's properties.", constants);
}

export async function metadataSection(
  context: GeneratorContext,
): Promise<Section | undefined> {
  const constants = await readConstants(
    context,
    context.config.get("metadata"),
  );
  return section(context, "Metadata", "Facts about the package.", constants);
}

export async function constantsSection(
  context: GeneratorContext,
): Promise<Section | undefined> {
  return section(context, "Constants", "Values fixed at build time.", [
    ...await readConstants(context, context.config.get("constants")),
    ...readFileConstants(context),
  ]);
}

function section(
  { diagnostics }: GeneratorContext,
  name: string,
  comment: string,
  constants: readonly Constant[],
): Section | undefined {
  if (constants.length === 0) return undefined;
  const members = nest(name, constants, diagnostics);
  return { name, lines: emitConstants(name, comment, members) };
}
