import type { ConfigNode } from "./config/config_node.ts";
import type { Generator, GeneratorContext } from "./run/generator.ts";

/** A generator, as the run knows it before loading it. */
export interface GeneratorEntry {
  readonly name: string;
  /** The keys of the `talaria` section that it reads. */
  readonly keys: readonly string[];
  /** Runs only where one of its keys is present. */
  readonly optIn?: boolean;
  /** May ask for the program, which all such generators must see the same. */
  readonly usesTypes?: boolean;
  /** Specifiers that the config names, which the program must hold besides the sources. */
  readonly modules?: (context: GeneratorContext) => Promise<string[]>;
  readonly load: () => Promise<Generator>;
}

/** The generators that this config calls for. */
export function generatorsFor(config: ConfigNode): GeneratorEntry[] {
  return GENERATORS.filter(({ optIn, keys }) =>
    !optIn || keys.some((key) => config.get(key).exists)
  );
}

/** Every generator, in order. Each sees the output of those above that use no types. */
export const GENERATORS: readonly GeneratorEntry[] = [
  {
    name: "JSON edits",
    keys: ["poke"],
    optIn: true,
    load: async () =>
      (await import("./tasks/json/generator.ts")).generateJsonEdits,
  },
  {
    name: "Markdown includes",
    keys: ["include"],
    optIn: true,
    load: async () =>
      (await import("./tasks/markdown/include_generator.ts")).generateIncludes,
  },
  {
    name: "the package readme",
    keys: ["readme"],
    optIn: true,
    load: async () =>
      (await import("./tasks/markdown/readme_generator.ts")).generateReadme,
  },
  {
    name: "this_assembly.ts",
    keys: [
      "info",
      "git",
      "project",
      "metadata",
      "constants",
      "fileConstants",
      "strings",
      "resources",
    ],
    load: async () => (await import("./assembly/mod.ts")).generateAssembly,
  },
  {
    name: "attributes.ts",
    keys: ["attributes"],
    optIn: true,
    usesTypes: true,
    modules: async (context) =>
      (await import("./assembly/attributes/mod.ts")).attributeModules(context),
    load: async () =>
      (await import("./assembly/attributes/mod.ts")).generateAttributes,
  },
  {
    name: "factories.ts",
    keys: ["shapes"],
    usesTypes: true,
    load: async () => (await import("./shapes/mod.ts")).generateFactories,
  },
  {
    name: "services.ts",
    keys: [],
    usesTypes: true,
    load: async () => (await import("./services/mod.ts")).generateServices,
  },
];
