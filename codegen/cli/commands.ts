import type { Command } from "commander";

/**
 * Gives a subcommand its arguments, flags and action. The action throws an
 * `InputError` for bad input, calls `command.error()` for wrong usage, and sets
 * `Deno.exitCode` to 1 for any other failure.
 */
export type DefineCommand = (command: Command) => void;

/** A subcommand. Only the one that is called for gets loaded. */
export interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  readonly load: () => Promise<DefineCommand>;
}

/** Every subcommand, in the order of the help. */
export const COMMANDS: readonly CommandEntry[] = [];
