import { dirname } from "@std/path";
import { type Diagnostics, InputError } from "../../../base/diagnostics.ts";
import { hasMarker } from "../../../base/marker.ts";
import { SourceText } from "../../../base/source_text.ts";
import { type Edit, splice } from "../syntax/draft.ts";
import { endsLine } from "../syntax/lines.ts";
import { type Directive, isExcluded } from "./directives.ts";
import { Document } from "./document.ts";
import type { Expander } from "./expander.ts";
import { formatted, mayBeReformatted } from "./formatter.ts";
import { checkLabels } from "./labels.ts";
import { betweenMarkers, oldContent } from "./layout.ts";

/** New content for the directive with this index. */
interface Update extends Edit {
  readonly index: number;
  readonly insert: string;
}

/** A file's text with the content of each include between its markers. */
export async function fillInPlace(
  source: SourceText,
  expander: Expander,
  diagnostics: Diagnostics,
): Promise<string> {
  const { file, text } = source;
  if (isExcluded(text) || hasMarker(text)) return text;
  const document = new Document(file, source);
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const updates: Update[] = [];
  for (const [index, directive] of document.directives.entries()) {
    const content = await expander.contentOf(
      document,
      directive,
      dirname(file),
    );
    if (!content || isCurrent(text, directive, content.text)) continue;
    const insert = betweenMarkers(text, directive, content);
    if (directive.closing && insert === withLf(oldContent(text, directive))) {
      continue;
    }
    const { opening, closing, target } = directive;
    // Markdown after a comment that opens its line would not render.
    const after = insert.includes("\n") && !endsLine(text, directive.end)
      ? `\n${opening.indent}`
      : "";
    updates.push({
      index,
      start: opening.end,
      end: closing?.start ?? opening.end,
      insert: (closing ? insert : `${insert}<!-- ${target} -->${after}`)
        .replaceAll("\n", lineEnd),
    });
  }
  const filled = updates.length === 0
    ? document
    : new Document(file, splice(source, updates));
  checkMarkers(document, filled, updates);
  if (document.directives.length > 0) checkLabels(filled, diagnostics);
  const needed = await withoutReformatted(document, filled, updates);
  return splice(source, needed).text;
}

/** Other tools write the anchor's own comments into the content too. */
function isCurrent(
  text: string,
  directive: Directive,
  content: string,
): boolean {
  const anchor = `<!-- ${/#[^#]*$/.exec(directive.target)?.[0]} -->`;
  const old = withLf(oldContent(text, directive)).trim();
  const end = old.endsWith(anchor) ? -anchor.length : old.length;
  return old.startsWith(anchor) &&
    old.slice(anchor.length, end).trim() === content.trim();
}

/** Makes sure that the next run finds each end marker, or it would add the content again. */
function checkMarkers(
  before: Document,
  after: Document,
  updates: readonly Update[],
): void {
  let shift = 0;
  for (const { index, start, end, insert } of updates) {
    const { target, closing, opening } = before.directives[index];
    const marker = start + shift +
      (closing ? insert.length : insert.lastIndexOf(`<!-- ${target} -->`));
    shift += insert.length - (end - start);
    if (after.directives[index]?.closing?.start === marker) continue;
    throw InputError.at(before.draft.placeAt(opening.start), {
      code: "include-end-marker",
      message:
        `Cannot include ${target} in place: a later run would not find the end of its content`,
      hint: target.startsWith("#")
        ? "Put the file's own name before the anchor."
        : `Close any code fence or comment that the content leaves open, and remove any <!-- ${target} --> from it.`,
    });
  }
}

/** Drops the updates that would only undo what `deno fmt` did to the content. */
async function withoutReformatted(
  before: Document,
  after: Document,
  updates: readonly Update[],
): Promise<readonly Update[]> {
  const contentAt = ({ draft, directives }: Document, index: number) =>
    directives[index]?.closing &&
    withLf(oldContent(draft.text, directives[index]));
  const doubtful = new Set(updates.filter(({ index, insert }) => {
    const old = contentAt(before, index);
    return old !== undefined && mayBeReformatted(old, insert);
  }));
  if (doubtful.size === 0) return updates;
  const [old, fresh] = await Promise.all(
    [before, after].map(async ({ location, draft }) => {
      const text = await formatted(draft.text, dirname(location));
      return text && new Document(location, new SourceText(location, text));
    }),
  );
  if (!old || !fresh) return updates;
  return updates.filter((update) => {
    const wanted = contentAt(fresh, update.index);
    return !doubtful.has(update) || wanted === undefined ||
      [before, old].every((each) => contentAt(each, update.index) !== wanted);
  });
}

function withLf(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
