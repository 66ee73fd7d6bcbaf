import type { UserProgram } from "../program/mod.ts";
import type { ConfigNode } from "../project/config_node.ts";
import type { ProjectContext } from "../project/context.ts";

/** What a generator works with. */
export interface GeneratorContext extends ProjectContext {
  /** Every generator of the run, called for or not. */
  readonly generators: readonly GeneratorEntry[];
  /** The TypeScript program, built once a run. Ask only when something needs types. */
  program(): Promise<UserProgram>;
}

/** A file that is wholly ours. The run puts the header on it. */
export interface GeneratedFile {
  /** Absolute. Modules go into `project.out`, or into its `LAZY_FOLDER`. */
  readonly path: string;
  readonly text: string;
  /**
   * Blanks out what comes from git, in this text and in an older one.
   * `--check` compares the two results.
   */
  readonly withoutGitState?: (text: string) => string;
}

/** New content for a file of the user's. */
export interface EditedFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** Makes the edit anew on what the file holds when it is written, as others may edit it too. */
  readonly revise?: (current: Uint8Array) => Uint8Array;
}

/** What a generator hands back. It writes nothing itself. */
export interface GeneratorResult {
  readonly files?: readonly GeneratedFile[];
  readonly edits?: readonly EditedFile[];
  /** Lines for the summary, such as `186 strings in 52 locales`. */
  readonly notes?: readonly string[];
}

/** Reads, checks and emits. It may also throw an `InputError`. */
export type Generator = (
  context: GeneratorContext,
) => GeneratorResult | Promise<GeneratorResult>;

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
export function generatorsFor(
  generators: readonly GeneratorEntry[],
  config: ConfigNode,
): GeneratorEntry[] {
  return generators.filter(({ optIn, keys }) =>
    !optIn || keys.some((key) => config.get(key).exists)
  );
}
