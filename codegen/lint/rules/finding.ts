import type { Edit, Span } from "../facts.ts";

/** The code of each analyzer, which is also its rule's name in the plugin. */
export const CODES = [
  "command-not-async",
  "command-not-sync",
  "command-stream-call",
  "command-not-awaited",
  "command-duplicate-name",
  "handler-missing-base",
  "handler-wrong-interface",
  "handler-wrong-result",
] as const;

/** A mistake, with its fix where one is mechanical. */
export interface Finding {
  readonly code: typeof CODES[number];
  readonly place: Span;
  readonly message: string;
  readonly hint: string;
  readonly fix?: readonly Edit[];
}
