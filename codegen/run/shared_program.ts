import type { ProgramOptions, UserProgram } from "../program/mod.ts";
import type { ProjectContext } from "../project/context.ts";

/** A program in the making, with the context that takes its looks and its problems. */
interface Built {
  readonly context: ProjectContext;
  readonly program: Promise<UserProgram>;
}

/** The one program of a project's generators, built when the first of them asks. */
export class SharedProgram {
  readonly #build: (options: ProgramOptions) => Built;
  #built: Built | undefined;
  #nodeTypes: ProgramOptions["nodeTypes"] = "absent";
  #mayGuess = false;
  #guessHolds: Promise<boolean> | undefined;

  constructor(build: (options: ProgramOptions) => Built) {
    this.#build = build;
  }

  /** The program, whose inputs and problems become those of the one who asks. */
  async get({ inputs, diagnostics }: ProjectContext): Promise<UserProgram> {
    const { context, program } = this.#built ??= this.#build({
      nodeTypes: this.#nodeTypes,
      onGuess: this.#mayGuess ? (holds) => this.#guessHolds = holds : undefined,
    });
    try {
      return await program;
    } finally {
      inputs.absorb(context.inputs);
      diagnostics.add(context.diagnostics.all);
    }
  }

  /**
   * Does work that can be done over. The program may then take short cuts: it
   * lacks Node's types and guesses at imports, and is replaced where that shows.
   */
  async attempt<T>(work: () => Promise<T>): Promise<T> {
    const { NodeTypesNeeded } = await import("../program/node_types.ts");
    if (this.#nodeTypes === "absent") {
      [this.#nodeTypes, this.#mayGuess] = ["on-demand", true];
    }
    while (true) {
      const [outcome] = await Promise.allSettled([work()]);
      if (await this.#guessHolds === false) this.#mayGuess = false;
      else if (outcome.status === "fulfilled") return outcome.value;
      else if (outcome.reason instanceof NodeTypesNeeded) {
        this.#nodeTypes = "loaded";
      } else throw outcome.reason;
      this.#built = this.#guessHolds = undefined;
    }
  }
}
