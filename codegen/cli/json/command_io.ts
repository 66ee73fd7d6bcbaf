// What `gen peek` and `gen poke` share.

import type { Command } from "commander";
import { createScanner } from "jsonc-parser";
import { printable } from "../../base/diagnostics.ts";
import { checkSize } from "../../base/read.ts";
import { decodeText, type SourceText } from "../../base/source_text.ts";
import { openSource } from "../../tasks/json/source.ts";
import type { JsonMatch } from "../../tasks/json/types.ts";

/** The FILE that stands for standard input. */
export const STANDARD_INPUT = "-";

/** Adds FILE, QUERY and `--text`. */
export function addDocumentArguments(command: Command): Command {
  return command
    .argument("<file>", "a JSON or JSONC file, or - for standard input")
    .argument("<query>", "a JSONPath query, such as '$.http.port'")
    .option("--text", "take <file> as the JSON itself");
}

/** Reads what FILE stands for. */
export async function readDocument(
  file: string,
  isText = false,
): Promise<SourceText> {
  if (isText) return openSource({ text: file });
  if (file !== STANDARD_INPUT) return openSource({ file });
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of Deno.stdin.readable) {
    checkSize("<stdin>", size += chunk.length);
    chunks.push(chunk);
  }
  return decodeText("<stdin>", await new Blob(chunks).bytes());
}

/** Strict JSON on one line, with every number as it was written. */
export function oneLine(raw: string): string {
  const scanner = createScanner(raw, true);
  const tokens: string[] = [];
  for (scanner.scan(); scanner.getTokenOffset() < raw.length; scanner.scan()) {
    const token = raw.slice(scanner.getTokenOffset(), scanner.getPosition());
    if ((token === "]" || token === "}") && tokens.at(-1) === ",") tokens.pop();
    tokens.push(token);
  }
  return tokens.join("");
}

/** The matches as a JSON array, with one a line. */
export function matchesAsJson(matches: readonly JsonMatch[]): string {
  const lines = matches.map(({ path, raw }) =>
    `\n  {"path":${JSON.stringify(path)},"value":${oneLine(raw)},"raw":${
      JSON.stringify(raw)
    }}`
  );
  return lines.length === 0 ? "[]" : `[${lines.join(",")}\n]`;
}

/** Prints data: exactly into a pipe, and with control characters made visible on a terminal. */
export function printData(text: string): void {
  console.log(
    "%s",
    Deno.stdout.isTerminal() ? text.replace(/[^\n\t]+/g, printable) : text,
  );
}
