import { dirname, resolve } from "@std/path";
import { type Diagnostic, Diagnostics } from "../../base/diagnostics.ts";
import { writeFiles } from "../../base/write.ts";
import { workplaceIn } from "./disk.ts";
import { Expander } from "./include/expander.ts";
import {
  changesIn,
  defaultFiles,
  fillFiles,
  selectFiles,
} from "./include/files.ts";
import { ACCESS_KEYS, readAccess } from "./include/settings.ts";
import type { IncludeSourceOptions } from "./options.ts";
import { optionsNode, sectionOf } from "./options_node.ts";

/** How {@linkcode resolveIncludes} works. */
export interface ResolveIncludesOptions extends IncludeSourceOptions {
  /** Files, folders or globs. Default: every `.md` file below `cwd` that git does not ignore. */
  readonly files?: string | readonly string[];
  /** Globs of files to leave alone. */
  readonly exclude?: string | readonly string[];
  /** Gives a copy of each file without markers, and writes nothing. Default: `false`. */
  readonly flatten?: boolean;
  /** Works out the in-place text, and writes nothing. Default: `false`. */
  readonly dryRun?: boolean;
}

/** A file with its includes resolved. */
export interface ResolvedFile {
  /** Its absolute path. */
  readonly path: string;
  /** The whole result, without a byte-order mark. */
  readonly text: string;
  /** Whether the result differs from what the file held. */
  readonly changed: boolean;
}

/** What {@linkcode resolveIncludes} did. */
export interface ResolveIncludesResult {
  /** The files that have includes, or with `flatten` all that matched. */
  readonly files: readonly ResolvedFile[];
  /** What deserves a look, such as a failed download whose old content stays. */
  readonly warnings: readonly Diagnostic[];
}

/**
 * Fills in each `<!-- include path#anchor -->` of Markdown files, in place or as
 * flattened copies. It takes no settings from a deno.json.
 *
 * @throws {InputError} With every problem in the files and the options. No file
 * is changed then.
 *
 * @example
 * ```ts
 * import { resolveIncludes } from "@talaria/kit/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const cwd = await Deno.makeTempDir();
 * await Deno.writeTextFile(`${cwd}/intro.md`, "Hello.\n");
 * await Deno.writeTextFile(`${cwd}/README.md`, "<!-- include intro.md -->\n");
 *
 * await resolveIncludes({ cwd });
 * assertEquals(
 *   await Deno.readTextFile(`${cwd}/README.md`),
 *   "<!-- include intro.md -->\n\nHello.\n\n<!-- intro.md -->\n",
 * );
 * await Deno.remove(cwd, { recursive: true });
 * ```
 */
export async function resolveIncludes(
  options: ResolveIncludesOptions = {},
): Promise<ResolveIncludesResult> {
  if (typeof options !== "object" || Array.isArray(options)) {
    throw new TypeError("Cannot resolve includes: pass files as { files }");
  }
  const { cwd = ".", ...rest } = options;
  const diagnostics = new Diagnostics();
  const get = sectionOf(
    optionsNode(rest, diagnostics),
    ["files", "exclude", "flatten", "dryRun", ...ACCESS_KEYS],
  );
  const [flatten, dryRun] = [get("flatten").boolean(), get("dryRun").boolean()];
  const workplace = workplaceIn(resolve(cwd), diagnostics);
  const expander = new Expander(workplace, readAccess(get));
  const [named, exclude = []] = [
    get("files").strings(),
    get("exclude").strings(),
  ];
  const paths = named
    ? selectFiles(named, exclude, workplace)
    : await defaultFiles(exclude, workplace);

  const filled = flatten ? [] : await fillFiles(paths, expander, workplace);
  for (const path of flatten ? paths : []) {
    await diagnostics.attemptAsync(async () => {
      const text = await expander.copyOf(path, dirname(path));
      filled.push({ source: workplace.disk.text(path), text });
    });
  }
  diagnostics.throwIfErrors();
  if (!flatten && !dryRun) writeFiles(changesIn(filled));
  return {
    files: filled.map(({ source, text }) => ({
      path: source.file,
      text,
      changed: text !== source.text,
    })),
    warnings: diagnostics.all,
  };
}
