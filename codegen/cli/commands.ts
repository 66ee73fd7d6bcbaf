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
export const COMMANDS: readonly CommandEntry[] = [
  {
    name: "init",
    summary: "add the task, the import and the lint plugin to a deno.json",
    load: async () => (await import("./init_command.ts")).defineInit,
  },
  {
    name: "analyze",
    summary: "find mistakes in how messages are sent and handled",
    load: async () =>
      (await import("../lint/analyze_command.ts")).defineAnalyze,
  },
  {
    name: "graph",
    summary: "print who sends and handles each message, as a Mermaid diagram",
    load: async () =>
      (await import("../services/graph_command.ts")).defineGraph,
  },
  {
    name: "peek",
    summary: "print what a JSONPath query matches",
    load: async () =>
      (await import("../tasks/json/peek_command.ts")).definePeek,
  },
  {
    name: "poke",
    summary: "write a value wherever a JSONPath query points",
    load: async () =>
      (await import("../tasks/json/poke_command.ts")).definePoke,
  },
  {
    name: "include",
    summary: "fill in the includes of Markdown files",
    load: async () =>
      (await import("../tasks/markdown/include_command.ts")).defineInclude,
  },
  {
    name: "readme",
    summary: "make a readme that renders on a registry's page",
    load: async () =>
      (await import("../tasks/markdown/readme_command.ts")).defineReadme,
  },
  {
    name: "pack",
    summary: "pack a workspace member and its private members into one tarball",
    load: async () => (await import("../tasks/pack/command.ts")).definePack,
  },
  {
    name: "sponsor",
    summary: "sync, check and issue sponsor manifests",
    load: async () =>
      (await import("../tasks/sponsor/command.ts")).defineSponsor,
  },
];
