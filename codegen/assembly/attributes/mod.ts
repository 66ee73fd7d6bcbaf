import { isAbsolute, join } from "@std/path";
import { counted } from "../../base/wording.ts";
import type { UserProgram } from "../../program/mod.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import type { ProjectContext } from "../../project/context.ts";
import type { GeneratorContext, GeneratorResult } from "../../run/generator.ts";
import { emitAttributes, OWN_NAMES } from "./emit.ts";
import type { Attribute, Scope } from "./model.ts";
import { readAttribute } from "./read.ts";
import { modulesOf } from "./references.ts";

/** Generates attributes.ts. */
export async function generateAttributes(
  context: GeneratorContext,
): Promise<GeneratorResult> {
  const config = context.config.get("attributes");
  const count = config.items().length;
  if (count === 0) return {};
  const path = join(context.project.out, "attributes.ts");
  const program = await context.program();
  return {
    files: [{
      path,
      text: await attributesText(context, program, config, path),
    }],
    notes: [counted(count, "attribute")],
  };
}

/** The modules that the config's attributes name, as absolute paths or specifiers. */
export function attributeModules(context: ProjectContext): string[] {
  return modulesOf(context, context.config.get("attributes"));
}

/** The module at `path` for a list of attributes, whose modules the program holds. */
export async function attributesText(
  context: ProjectContext,
  program: UserProgram,
  list: ConfigNode,
  path: string,
): Promise<string> {
  const reserved = new Set(OWN_NAMES);
  const specifiers = modulesOf(context, list).filter((name) =>
    !isAbsolute(name)
  );
  const imports = program.importsFor(path, reserved, specifiers);
  const scope: Omit<Scope, "exports"> = {
    context,
    program,
    reserved,
    canImport: (symbol) => imports.has(symbol, "value"),
  };
  const attributes: Attribute[] = [];
  for (const node of list.items()) {
    const attribute = await context.diagnostics.attemptAsync(() =>
      readAttribute(scope, node)
    );
    if (attribute) attributes.push(attribute);
  }
  return emitAttributes(attributes, program, imports, reserved);
}
