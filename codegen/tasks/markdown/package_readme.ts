import { resolve } from "@std/path";
import { type Diagnostic, Diagnostics } from "../../base/diagnostics.ts";
import { workplaceIn } from "./disk.ts";
import type { IncludeSourceOptions } from "./options.ts";
import { optionsNode } from "./options_node.ts";
import { buildReadme } from "./readme/build.ts";
import { readReadmeSettings } from "./readme/settings.ts";

/** Removes or replaces the matches of a regular expression in each line. */
export interface ReadmeWordRule {
  /** The expression's source. `(?i)` in front ignores letter case. */
  readonly regex: string;
  /** The replacement, in which `$1` is a group. Default: nothing. */
  readonly text?: string;
}

/** Removes or replaces each section from a start to an end, both included. */
export interface ReadmeSectionRule {
  /** The text of the comment that starts it. Give this or `regex`. */
  readonly comment?: string;
  /** The source of a regular expression that matches its start. */
  readonly regex?: string;
  /** A comment or an expression, as the start is. Default: the readme's end. */
  readonly end?: string;
  /** The replacement, in which `{readme_marker}` is the source readme's address. */
  readonly text?: string;
  /** A file that holds the replacement, instead of `text`. */
  readonly file?: string;
}

/** How {@linkcode packageReadme} works. */
export interface PackageReadmeOptions extends IncludeSourceOptions {
  /** The readme. Default: the one in `cwd`, else the one at the repository's root. */
  readonly source?: string;
  /** The repository's https or ssh address. Default: git's remote. */
  readonly repository?: string;
  /** What the server runs, where its name does not tell. */
  readonly provider?: "github" | "gitlab" | "bitbucket" | "gitea" | "azure";
  /**
   * For any other server: the address of a file's page and of the file itself,
   * with `{path}` and optionally `{repository}` and `{ref}` in them.
   */
  readonly addresses?: { readonly link: string; readonly image: string };
  /** The branch, tag or commit to link to. Default: git's commit, else its branch. */
  readonly ref?: string;
  /** Rules that run first. */
  readonly words?: readonly ReadmeWordRule[];
  /** A file of further word rules, in `Removals` and `Replacements` sections. */
  readonly wordsFile?: string;
  /** Rules for sections, besides `remove-start` and `remove-end`. */
  readonly sections?: readonly ReadmeSectionRule[];
  /** What becomes of HTML. Default: `"keep"`. */
  readonly html?: "keep" | "markdown" | "remove" | "error";
  /** `"content"` reduces each `<details>` to its content. Default: `"keep"`. */
  readonly details?: "keep" | "content";
  /** The only hosts that outside images may be on. `*.` stands for any subdomain. */
  readonly imageHosts?: readonly string[];
  /** Has the last word on the text. */
  readonly transform?: (text: string) => string | Promise<string>;
}

/** What {@linkcode packageReadme} made. */
export interface PackageReadmeResult {
  /** The readme, with LF line ends. */
  readonly text: string;
  /** What deserves a look, such as a rule that matched nothing. */
  readonly warnings: readonly Diagnostic[];
}

/**
 * Turns a repository's readme into one that renders on a registry's page: with
 * its includes, without the marked sections, and with absolute links. It writes
 * nothing, and takes no settings from a deno.json.
 *
 * @throws {InputError} With every problem in the readme and the options.
 *
 * @example
 * ```ts
 * import { packageReadme } from "@talaria/kit/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const cwd = await Deno.makeTempDir();
 * await Deno.writeTextFile(`${cwd}/LICENSE`, "MIT");
 * await Deno.writeTextFile(`${cwd}/README.md`, "[MIT](LICENSE)\n");
 *
 * const { text } = await packageReadme({
 *   cwd,
 *   repository: "git@github.com:acme/shop.git",
 *   ref: "v1",
 * });
 * assertEquals(text, "[MIT](https://github.com/acme/shop/blob/v1/LICENSE)\n");
 * await Deno.remove(cwd, { recursive: true });
 * ```
 */
export async function packageReadme(
  options: PackageReadmeOptions = {},
): Promise<PackageReadmeResult> {
  const { cwd = ".", transform, ...rest } = options;
  const diagnostics = new Diagnostics();
  const workplace = workplaceIn(resolve(cwd), diagnostics);
  const settings = readReadmeSettings(
    optionsNode(rest, diagnostics),
    workplace,
  );
  const built = await diagnostics.attemptAsync(() =>
    buildReadme(settings, workplace)
  );
  diagnostics.throwIfErrors();
  const text = transform ? await transform(built!.text) : built!.text;
  if (typeof text !== "string") {
    throw new TypeError("Cannot transform the readme: the result is no string");
  }
  return { text, warnings: diagnostics.all };
}
