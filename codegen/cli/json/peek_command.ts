import { printable } from "../../base/diagnostics.ts";
import { peek } from "../../tasks/json/json_peek.ts";
import type { DefineCommand } from "../commands.ts";
import { printError } from "../terminal.ts";
import {
  addDocumentArguments,
  matchesAsJson,
  oneLine,
  printData,
  readDocument,
} from "./command_io.ts";

interface PeekFlags {
  readonly text?: boolean;
  readonly json?: boolean;
  readonly empty?: string;
}

/** `gen peek FILE QUERY`. */
export const define: DefineCommand = (command) => {
  addDocumentArguments(command)
    .option("--json", "print each match's path, value and raw text as JSON")
    .option("--empty <text>", "print this for a match that is an empty string")
    .action(async (file: string, query: string, flags: PeekFlags) => {
      const { empty = "" } = flags;
      const matches = peek(await readDocument(file, flags.text), query).map((
        match,
      ) =>
        match.value === ""
          ? { ...match, value: empty, raw: JSON.stringify(empty) }
          : match
      );
      const lines = flags.json
        ? [matchesAsJson(matches)]
        : matches.map(({ value, raw }) =>
          typeof value === "string" ? value : oneLine(raw)
        );
      if (lines.length > 0) printData(lines.join("\n"));
      if (matches.length > 0) return;
      printError(`Nothing matches ${printable(query)}`);
      Deno.exitCode = 1;
    });
};
