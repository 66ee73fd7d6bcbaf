import type { Diagnostics } from "../../../base/diagnostics.ts";
import { around } from "../syntax/definitions.ts";
import {
  type Draft,
  type Edit,
  type Span,
  splice,
  startingIn,
} from "../syntax/draft.ts";
import { endsLine, opensLine, removals } from "../syntax/lines.ts";
import type { Outline } from "../syntax/outline.ts";

/** Reduces each `<details>` to its content, without the summary. */
export function unwrapDetails(draft: Draft, { tags, html }: Outline): Draft {
  const { text } = draft;
  const spans: Span[] = [];
  let summary: Span | undefined;
  for (const tag of tags) {
    if (tag.name === "summary") summary = tag;
    else if (tag.name === "/summary" || /^\/?details$/.test(tag.name)) {
      const { start } = tag.name === "/summary" ? summary ?? tag : tag;
      // Tags with only white space between them go as one.
      const last = spans.at(-1);
      const joins = last && text.slice(last.end, start).trim() === "";
      spans.push({ start: joins ? spans.pop()!.start : start, end: tag.end });
      summary = undefined;
    }
  }
  if (spans.length === 0) return draft;
  const blocks = html.filter((block) =>
    startingIn(spans, block).length > 0 &&
    !startingIn(tags, block).some(({ name }) => name === "pre")
  );
  return splice(draft, [
    ...removals(text, spans),
    ...blocks.flatMap((block) => outdents(text, block, spans)),
  ]);
}

/** Removes blocks of HTML whole, and within a line of text only the tags. */
export function removeHtml(draft: Draft, { html }: Outline): Draft {
  const { text } = draft;
  return splice(
    draft,
    removals(text, html).map((edit) =>
      /^<br\b[^>]*>$/i.test(text.slice(edit.start, edit.end)) &&
        !endsLine(text, edit.end)
        ? { ...edit, insert: " " }
        : edit
    ),
  );
}

/** Reports HTML, and removes the comments, which no reader would miss. */
export function refuseHtml(
  draft: Draft,
  { html, comments, tags }: Outline,
  diagnostics: Diagnostics,
): Draft {
  let reportedLine = "";
  for (const span of html) {
    const [first] = startingIn(tags, span);
    const place = draft.placeAt(first?.start ?? 0);
    if (!first || reportedLine === `${place.file}:${place.line}`) continue;
    reportedLine = `${place.file}:${place.line}`;
    diagnostics.error(place, {
      code: "readme-html",
      message: `Cannot use <${first.name}>: the readme must hold no HTML`,
      hint: 'Write it as Markdown, remove the section, or change "html".',
    });
  }
  return splice(draft, removals(draft.text, comments));
}

/** Indentation means nothing in HTML, but would make code of the bare content. */
function outdents(text: string, block: Span, spans: readonly Span[]): Edit[] {
  if (!opensLine(text, block.start) || text[block.start - 1] === " ") return [];
  const indents = around(block, startingIn(spans, block))
    .flatMap(({ start, end }) =>
      Array.from(
        text.slice(start, end).matchAll(/(?<=\n)[ \t]*(?=\S)/g),
        ({ index, 0: indent }) => ({ start: start + index, indent }),
      )
    );
  const least = indents.reduce(
    (shortest, { indent }) => Math.min(shortest, indent.length),
    Infinity,
  );
  return indents.map(({ start }) => ({
    start,
    end: start + least,
    insert: "",
  }));
}
