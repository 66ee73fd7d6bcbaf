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
  readonly load: () => Promise<{ define: DefineCommand }>;
}

/** Every subcommand, in the order of the help. */
export const COMMANDS: readonly CommandEntry[] = [
  {
    name: "init",
    summary:
      "set a project up: the task, the import, the lint plugin and the config",
    load: () => import("./init_command.ts"),
  },
  {
    name: "analyze",
    summary: "find mistakes in how messages are sent and handled",
    load: () => import("./analyze_command.ts"),
  },
  {
    name: "graph",
    summary: "print who sends and handles each message, as a Mermaid diagram",
    load: () => import("./graph_command.ts"),
  },
  {
    name: "strings",
    summary:
      "print each locale's share of translated, missing and faulty texts",
    load: () => import("./strings_command.ts"),
  },
  {
    name: "peek",
    summary: "print what a JSONPath query matches",
    load: () => import("./json/peek_command.ts"),
  },
  {
    name: "poke",
    summary: "write a value wherever a JSONPath query points",
    load: () => import("./json/poke_command.ts"),
  },
  {
    name: "include",
    summary: "fill in the includes of Markdown files",
    load: () => import("./markdown/include_command.ts"),
  },
  {
    name: "readme",
    summary: "make a readme that renders on a registry's page",
    load: () => import("./markdown/readme_command.ts"),
  },
  {
    name: "pack",
    summary: "pack a workspace member and its private members into one tarball",
    load: () => import("./pack_command.ts"),
  },
  {
    name: "sponsor",
    summary: "sync, check and issue sponsor manifests",
    load: () => import("./sponsor/command.ts"),
  },
];
