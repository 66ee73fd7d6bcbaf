import { InvalidArgumentError } from "commander";
import type { SourceText } from "../../base/source_text.ts";
import { type Given, givenText, rawJson } from "../../tasks/json/given.ts";
import { type Poke, poke } from "../../tasks/json/poke.ts";
import { pokeFile } from "../../tasks/json/poke_file.ts";
import { parsePokeQuery } from "../../tasks/json/poke_query.ts";
import { QUERY_PLACE } from "../../tasks/json/source.ts";
import type { DefineCommand } from "../commands.ts";
import { printError } from "../terminal.ts";
import {
  addDocumentArguments,
  matchesAsJson,
  oneLine,
  printData,
  readDocument,
  STANDARD_INPUT,
} from "./command_io.ts";

interface PokeFlags {
  readonly text?: boolean;
  readonly raw?: boolean;
  readonly property?: [string, string][];
  readonly json?: boolean;
  readonly quiet?: boolean;
}

/** `gen poke FILE QUERY VALUE...`. */
export const define: DefineCommand = (command) => {
  addDocumentArguments(command)
    .argument("[value...]", "the value; several make an array")
    .option(
      "-p, --property <name=value>",
      "write an object with this property; may be repeated",
      addProperty,
    )
    .option("--raw", "take each value as JSON, and convert nothing")
    .option("--json", "report what was written as JSON")
    .option("-q, --quiet", "report nothing")
    .action(async (
      file: string,
      query: string,
      values: string[],
      flags: PokeFlags,
    ) => {
      if ((values.length > 0) === (flags.property !== undefined)) {
        command.error("error: give either values or --property");
      }
      const edit = {
        query: parsePokeQuery(query, QUERY_PLACE),
        value: toGiven(values, flags),
      };
      const isFile = !flags.text && file !== STANDARD_INPUT;
      const { matches } = isFile
        ? pokeFile(file, edit)
        : await pokeAndPrint(await readDocument(file, flags.text), edit);
      if (flags.quiet) return;
      (isFile ? printData : printError)(
        flags.json
          ? matchesAsJson(matches)
          : matches.map(({ path, raw }) => `${path} = ${oneLine(raw)}`)
            .join("\n"),
      );
    });
};

function toGiven(values: string[], { raw, property }: PokeFlags): Given {
  const read = (text: string) => raw ? rawJson(text) : givenText(text);
  if (property) {
    return {
      kind: "object",
      members: new Map(property.map(([name, text]) => [name, read(text)])),
    };
  }
  return values.length === 1
    ? read(values[0])
    : { kind: "array", items: values.map(read) };
}

function addProperty(
  text: string,
  earlier: [string, string][] = [],
): [string, string][] {
  const [name] = text.split("=", 1);
  if (name === "" || name === text) {
    throw new InvalidArgumentError("Write it as name=value.");
  }
  if (earlier.some(([known]) => known === name)) {
    throw new InvalidArgumentError("The name was already given.");
  }
  return [...earlier, [name, text.slice(name.length + 1)]];
}

async function pokeAndPrint(
  source: SourceText,
  edit: Poke,
): Promise<ReturnType<typeof poke>> {
  const result = poke(source, edit);
  await printDocument(source.encode(result.text));
  return result;
}

async function printDocument(bytes: Uint8Array): Promise<void> {
  try {
    for (let written = 0; written < bytes.length;) {
      written += await Deno.stdout.write(bytes.subarray(written));
    }
  } catch (error) {
    // The reader has seen enough, as `head` does.
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}
