import { type Command, InvalidArgumentError } from "commander";
import type { ProjectOptions } from "../project/config_file.ts";

/** The flags of every command that works on a project. */
export interface ProjectFlags {
  readonly config?: string;
  readonly property?: [string, string][];
  readonly quiet?: boolean;
}

/** Adds `--config`, `-p` and `--quiet` to a command. */
export function addProjectFlags(command: Command): Command {
  return command
    .option(
      "-c, --config <file>",
      "use this config instead of the nearest deno.json",
    )
    .option(
      "-p, --property <Name=Value>",
      "set a property; may be repeated",
      addProperty,
    )
    .option("-q, --quiet", "print only problems");
}

/** The flags as options for opening a project. */
export function toProjectOptions(
  { config, property = [] }: ProjectFlags,
): ProjectOptions {
  return { config, properties: Object.fromEntries(property) };
}

function addProperty(
  text: string,
  earlier: [string, string][] = [],
): [string, string][] {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write it as Name=Value.");
  return [...earlier, [text.slice(0, equals), text.slice(equals + 1)]];
}
