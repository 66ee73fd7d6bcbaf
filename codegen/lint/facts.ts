// What the rules know about code. syntax/ reads it from one file for the lint
// plugin, and typed/ from the checker for `gen analyze`.

import type { CommandStyle } from "../messages/styles.ts";

/** A source file. */
export interface Module {
  readonly path: string;
  readonly text: string;
  /** Its imports of `@talaria/kit` and of `@talaria/kit/messages`. */
  readonly kitImports: readonly KitImport[];
  /** Where a further import goes: the end of the last, or the start of the code. */
  readonly importsEnd: number;
  /** Whether a new import could not have this name. */
  declares(name: string): boolean;
}

export interface Span {
  readonly module: Module;
  readonly start: number;
  readonly end: number;
}

export interface Edit extends Span {
  readonly text: string;
}

export interface KitImport {
  readonly start: number;
  readonly specifier: string;
  readonly isTypeOnly: boolean;
  /** The name after `* as`. */
  readonly namespace?: string;
  readonly names: readonly ImportedName[];
}

export interface ImportedName {
  readonly start: number;
  readonly end: number;
  readonly imported: string;
  readonly local: string;
}

/** A type or a name as some file can write it, with the imports that it takes. */
export interface Written {
  readonly text: string;
  readonly edits: readonly Edit[];
}

export interface FunctionFacts {
  /** From its first modifier to the start of its body. */
  readonly head: Span;
  /** Where `async` would go. */
  readonly asyncAt: number;
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  readonly returnType?: Span;
}

/** What becomes of an expression's value. */
export type Use =
  | { readonly kind: "awaited"; readonly at: number; readonly next: Use }
  /** In a constant with no annotation, whose every use is known. */
  | { readonly kind: "stored"; readonly uses: readonly Use[] }
  | {
    readonly kind:
      | "dropped"
      | "voided"
      /** By `then`, `catch` or `finally`, or by what is declared to take a promise. */
      | "chained"
      /** By `for await` or the like. */
      | "iterated"
      /** From an `async` function. */
      | "resolved"
      /** By something that binds tighter than `await`. */
      | "operand"
      | "other";
  };

/** A call of a bus's `execute`, `executeAsync` or `executeStream`. */
export interface CallFacts {
  readonly style: CommandStyle;
  readonly call: Span;
  readonly method: Span;
  /** Absent where its style is not known. */
  readonly command?: { readonly name: string; readonly style: CommandStyle };
  /** From the end of the command to the end of the second argument. */
  readonly options?: Span;
  readonly use: Use;
  /** Whether the receiver has this method too, which a `Pick<Bus, …>` may not. */
  offers(method: string): boolean;
  /** Whether `await` may stand here, or the function that is or can safely become `async`. */
  awaitability(): boolean | FunctionFacts;
}

/** A class with no `extends`. */
export interface BareClass {
  /** Up to the first type that it implements, or else to its body. */
  readonly head: Span;
  /** With its braces. */
  readonly constructorBody?: Span;
}

/** The `execute` method of a handler, or a function that is one. */
export interface ExecuteFacts {
  readonly place: Span;
  /** The style that its return type shows, where that is known. */
  readonly style?: CommandStyle;
  /** Whether it provably returns something else than its command asks for. */
  readonly isWrong: boolean;
  /** Absent where a change here would touch other commands or other code. */
  declaration(): FunctionFacts & { readonly awaits: boolean } | undefined;
  /** Whether what its body returns would suit the command. */
  bodyFits(asAsync: boolean): boolean;
  /** The command's result, to stand in this function's head. */
  writeExpected(): Written | undefined;
  /** This function's result, to stand in the command's head. */
  writeActual(): Written | undefined;
}

export interface HandlerFacts {
  readonly place: Span;
  /** The interface that it implements, and its name where the class itself writes it. */
  readonly contract?: { readonly style: CommandStyle; readonly name?: Span };
  readonly command: {
    readonly name: string;
    /** Absent where the class provably extends no command base. */
    readonly style?: CommandStyle;
    /** Its result, for a message. */
    readonly result?: string;
    readonly bare?: BareClass;
  };
  readonly execute?: ExecuteFacts;
}

/** A command class with a `messageName` of its own. */
export interface NamedCommand {
  readonly name: string;
  readonly messageName: string;
  readonly place: Span;
}

export interface Facts {
  readonly calls: readonly CallFacts[];
  readonly handlers: readonly HandlerFacts[];
  readonly namedCommands: readonly NamedCommand[];
}

/** An import specifier of this package; its group is the part that names the package. */
export const KIT_SPECIFIER =
  /^((?:(?:jsr|npm):\/?)?(?:@talaria\/kit|@jsr\/talaria__kit)(?:@[^/]+)?)(?:\/messages)?$/;
