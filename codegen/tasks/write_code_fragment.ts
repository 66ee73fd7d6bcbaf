import { attributesText } from "../assembly/attributes/mod.ts";
import { modulesOf } from "../assembly/attributes/references.ts";
import { Diagnostics, startOf } from "../base/diagnostics.ts";
import {
  isFragmentPath,
  readFragment,
  withFragmentMarker,
} from "../base/fragment_marker.ts";
import { parseJsonSource } from "../base/json_source.ts";
import { resolveUserPath } from "../base/paths.ts";
import { statOf } from "../base/read.ts";
import { SourceText } from "../base/source_text.ts";
import { writeFiles } from "../base/write.ts";
import type { ProjectOptions } from "../project/config_file.ts";
import { ConfigNode } from "../project/config_node.ts";
import { projectContext } from "../project/context.ts";
import { openProject, type Project } from "../project/project.ts";

/**
 * An argument. Its type is inferred from the constructor, unless it is an object
 * of the form `{ value, type }` or `{ literal }`.
 */
export type AttributeArgument =
  | string
  | number
  | boolean
  | null
  | readonly AttributeArgument[]
  | { readonly [key: string]: AttributeArgument };

/** An instance to make, in the form of an item of the config's `attributes`. */
export interface AttributeSpec {
  /** The class, as in `./attrs.ts#Retry`. */
  readonly type: string;
  /** The constructor's arguments in order. */
  readonly args?: readonly AttributeArgument[];
  /** Arguments by the name of a parameter, an option or a writable property. */
  readonly named?: Readonly<Record<string, AttributeArgument>>;
}

/** What {@linkcode writeCodeFragment} did. */
export interface CodeFragmentResult {
  /** The file's absolute path. */
  readonly path: string;
  /** Whether the file was created or changed. */
  readonly changed: boolean;
}

/**
 * Writes a module like attributes.ts into a file of your choice. Its path and
 * those of the classes start at the folder of the project's deno.json.
 *
 * @throws {InputError} For an argument that does not fit, or a file that this
 * function did not write. Nothing is written then.
 *
 * @example
 * ```ts
 * import { writeCodeFragment } from "@talaria/kit/tasks";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const cwd = await Deno.makeTempDir();
 * await Deno.writeTextFile(`${cwd}/deno.json`, "{}");
 * await Deno.writeTextFile(
 *   `${cwd}/attrs.ts`,
 *   "export class Retry { constructor(readonly times: number) {} }",
 * );
 *
 * const retry = { type: "./attrs.ts#Retry", args: ["3"] };
 * const { path } = await writeCodeFragment("policies.ts", [retry], { cwd });
 * assertStringIncludes(await Deno.readTextFile(path), "new Retry(3)");
 * await Deno.remove(cwd, { recursive: true });
 * ```
 */
export async function writeCodeFragment(
  file: string,
  attributes: readonly AttributeSpec[],
  options: ProjectOptions = {},
): Promise<CodeFragmentResult> {
  const diagnostics = new Diagnostics();
  const project = openProject(options, diagnostics);
  const path = resolveUserPath(project.root, String(file));
  checkTarget(path, diagnostics);

  const body = await diagnostics.attemptAsync(async () => {
    // No other source matters, and a mistake in one must not stand in the way.
    const context = {
      ...projectContext(project, diagnostics),
      sources: () => [],
    };
    const list = toConfig(attributes, project, diagnostics);
    const { loadProgram } = await import("../program/mod.ts");
    const program = await loadProgram(context, modulesOf(context, list));
    return await attributesText(context, program, list, path);
  });
  diagnostics.throwIfErrors();

  const content = withFragmentMarker(body!);
  // Git may have checked a committed fragment out with CRLF.
  const changed = readFragment(path)?.replaceAll("\r\n", "\n") !== content;
  if (changed) writeFiles([{ path, content }]);
  return { path, changed };
}

function checkTarget(path: string, diagnostics: Diagnostics): void {
  if (!isFragmentPath(path)) {
    diagnostics.error(startOf(path), {
      code: "fragment-extension",
      message: "Cannot write the fragment: the file is no TypeScript module",
      hint: "Choose a name that ends in .ts.",
    });
  } else if (statOf(path) && readFragment(path) === undefined) {
    diagnostics.error(startOf(path), {
      code: "output-hand-written",
      message: "Cannot replace the file: writeCodeFragment() did not write it",
      hint: "Move or remove it, or choose another file.",
    });
  }
}

/** The attributes as if a config held them, one a line. */
function toConfig(
  attributes: readonly AttributeSpec[],
  project: Project,
  diagnostics: Diagnostics,
): ConfigNode {
  // JSON would refuse a bigint, and turn NaN into null.
  const json = (value: unknown) =>
    JSON.stringify(
      value ?? null,
      (_, each) =>
        typeof each === "bigint"
          ? { value: String(each), type: "bigint" }
          : typeof each === "number" && !Number.isFinite(each)
          ? { literal: String(each) }
          : each,
    );
  const source = new SourceText(
    "<attributes>",
    Array.isArray(attributes)
      ? `[${attributes.map(json).join(",\n")}]`
      : json(attributes),
  );
  const scope = project.scopeOf(source, diagnostics);
  return new ConfigNode(scope, parseJsonSource(source), "attributes");
}
