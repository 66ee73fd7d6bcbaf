import { isGlob } from "@std/path";
import { startOf } from "../../../base/diagnostics.ts";
import { isMarkdown } from "../../../base/marker.ts";
import { resolveUserPath } from "../../../base/paths.ts";
import type { SourceText } from "../../../base/source_text.ts";
import { withLinksFollowed, type Workplace } from "../disk.ts";
import type { Expander } from "./expander.ts";
import { fillInPlace } from "./in_place.ts";

/** A file, and the text that it should have. */
export interface FilledFile {
  readonly source: SourceText;
  readonly text: string;
}

/** The globs for files that no one named. A wildcard passes over `.github`. */
export const ALL_MARKDOWN: readonly string[] = ["**/*.md", ".github/**/*.md"];

/**
 * The files that paths, folders and globs stand for. A file that is named
 * outright may be of any type, and must exist.
 */
export function selectFiles(
  patterns: readonly string[],
  exclude: readonly string[],
  { folder, disk, diagnostics }: Workplace,
): string[] {
  const named = new Set<string>();
  for (const pattern of patterns) {
    const path = resolveUserPath(folder, pattern);
    named.add(path);
    if (
      pattern.startsWith("!") || isGlob(pattern) ||
      disk.glob([pattern]).length > 0 || disk.kind(path)
    ) continue;
    diagnostics.error(startOf(path), {
      code: "file-not-found",
      message: `Cannot read ${pattern}: it does not exist`,
      hint: "Correct the path, or create the file.",
    });
  }
  const negated = exclude.map((each) => each.replace(/^!?/, "!"));
  return disk.glob([...patterns, ...negated]).map(({ path }) => path)
    .filter((path) => isMarkdown(path) || named.has(path));
}

/** Works out the in-place text of each file that has includes. It writes nothing. */
export async function fillFiles(
  paths: readonly string[],
  expander: Expander,
  workplace: Workplace,
): Promise<FilledFile[]> {
  const { disk, diagnostics } = workplace;
  const files = new Map<string, FilledFile>();
  for (const path of paths) {
    await diagnostics.attemptAsync(async () => {
      if (!mayInclude(disk.bytes(path))) return;
      // The paths in a file start at its own folder, not at that of a link to it.
      const source = disk.text(withLinksFollowed(path, workplace));
      if (files.has(source.file)) return;
      const text = await fillInPlace(source, expander, diagnostics);
      files.set(source.file, { source, text });
    });
  }
  return [...files.values()];
}

/** Looks before decoding: a legacy code page matters only in a file with an include. */
function mayInclude(bytes: Uint8Array): boolean {
  const ascii = new TextDecoder().decode(bytes).replaceAll("\0", "");
  return /<!--\s*include\s/i.test(ascii);
}

/** The files that change, each encoded the way that it was saved before. */
export function changesIn(
  files: readonly FilledFile[],
): { path: string; content: Uint8Array }[] {
  return files.filter(({ source, text }) => text !== source.text)
    .map(({ source, text }) => ({
      path: source.file,
      content: source.encode(text),
    }));
}
