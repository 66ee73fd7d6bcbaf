// Wording that the checks share.

import type { Place } from "../../base/diagnostics.ts";
import { relativePath } from "../../base/paths.ts";
import type { ProjectContext } from "../../project/context.ts";

const SHOWN = 3;

/** A place as `strings/App.resx:12`, for a message about another place. */
export function describePlace(
  { project }: ProjectContext,
  { file, line }: Place,
): string {
  return `${relativePath(project.root, file)}:${line}`;
}

/** The first few items, and how many more there are. */
export function firstFew(items: readonly string[]): string {
  const shown = items.slice(0, SHOWN).join(", ");
  return items.length > SHOWN
    ? `${shown} and ${items.length - SHOWN} more`
    : shown;
}
