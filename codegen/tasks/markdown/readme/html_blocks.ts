// Rewrites one block of HTML as paragraphs, headings and list items.

import { parseFragment } from "parse5";
import type { Edit, Span } from "../syntax/draft.ts";
import type { Tag } from "../syntax/html.ts";
import { fenceFor, lineStart } from "../syntax/lines.ts";
import type { Html } from "../syntax/outline.ts";
import {
  blockMarkerOf,
  escapedMarker,
  escapedText,
  imageOf,
  linkEndOf,
} from "./markdown_forms.ts";

const BLOCK_TAG =
  /^\/?(?:blockquote|center|d[dlt]|details|div|figcaption|figure|footer|h[1-6r]|header|li|[ou]l|p|pre|section|summary|table|tr)$/;
const HIDDEN = ["script", "style"];

/** What may stand between two pieces of text, from weak to strong. */
const GAPS = ["", " ", "\\\n", "\n\n"] as const;

/** The edits for a block, whose tags and comments are `tokens`. None where it shows nothing. */
export function blockEdits(
  text: string,
  html: Html,
  tokens: readonly (Tag | Span)[],
  links: ReadonlyMap<Tag, Tag>,
): Edit[] {
  const writer = new BlockWriter(html);
  // Later lines hold the markers of the block's quotes and list items.
  const markup = new RegExp(`\\n[ \\t>]{0,${html.indent.length}}`, "g");
  let [done, hidden] = [html.start, false];
  let code: string | undefined;
  function passText(end: number): void {
    const between = text.slice(done, end).replace(markup, "\n");
    if (code !== undefined) code += between;
    else if (!hidden) writer.text(done, between);
  }

  for (const token of tokens) {
    passText(token.start);
    done = token.end;
    if (!("name" in token)) continue;
    const { name, start } = token;
    hidden = HIDDEN.includes(name);
    if (name === "/pre" && code !== undefined) {
      writer.code(start, code);
      code = undefined;
    } else if (code !== undefined) code += name === "br" ? "\n" : "";
    else if (name === "pre") code = "";
    else writer.tag(token, links.get(token));
  }
  passText(html.end);
  if (code !== undefined) writer.code(html.end, code);
  return writer.finish(text);
}

/** Collects Markdown in pieces, each at the offset of the HTML that it comes from. */
class BlockWriter {
  readonly #html: Html;
  readonly #pieces: { start: number; text: string }[] = [];
  #gap = 0;
  /** What opens the next block, such as `## `. */
  #opener = "";
  #isInHeading = false;
  #link: "none" | "due" | "open" = "none";

  constructor(html: Html) {
    this.#html = html;
  }

  text(start: number, raw: string): void {
    const [, before, words, after] = /^( ?)(.*?)( ?)$/s.exec(escapedText(raw))!;
    if (before) this.#widen(" ");
    if (words) this.#write(start, words);
    if (after) this.#widen(" ");
  }

  code(start: number, raw: string): void {
    const [node] = parseFragment(`<textarea>${raw}`).childNodes;
    const content = (Object(node).childNodes[0]?.value ?? "").trimEnd();
    const [open, close] = fenceFor(content);
    this.#widen("\n\n");
    this.#write(start, `${open}\n${content}\n${close}`, false);
    this.#widen("\n\n");
  }

  /** `link` is the start tag of the link that this one opens or closes. */
  tag(tag: Tag, link: Tag | undefined): void {
    const { name, start } = tag;
    if (link === tag) this.#link = "due";
    else if (link) {
      if (this.#link === "open") {
        this.#pieces.push({ start, text: linkEndOf(link) });
      }
      this.#link = "none";
    } else if (name === "img" && imageOf(tag)) this.#write(start, imageOf(tag));
    else if (name === "br") this.#widen(this.#isInHeading ? " " : "\\\n");
    else if (name === "td" || name === "th") this.#widen(" ");
    else if (BLOCK_TAG.test(name)) {
      const depth = /^h(\d)/.exec(name)?.[1];
      if (depth) this.#isInHeading = true;
      if (/^\/h\d/.test(name)) [this.#isInHeading, this.#opener] = [false, ""];
      if (depth || name === "li") {
        this.#opener = depth ? `${"#".repeat(+depth)} ` : "- ";
      }
      this.#widen(this.#isInHeading && !depth ? " " : "\n\n");
    }
  }

  finish(text: string): Edit[] {
    const { start, end, indent } = this.#html;
    const pieces = this.#pieces;
    if (pieces.length === 0) return [];
    // HTML needs no blank line to stand apart from text above it, or after a comment.
    const blank = `${indent.trimEnd()}\n${indent}`;
    const line = start - indent.length;
    const isBelowText = text.slice(line, start) === indent &&
      line > 0 && /[^\s>]/.test(text.slice(lineStart(text, line - 1), line));
    const isAboveText = /^\n[ \t>]*[^\s>]/.test(text.slice(end, end + 80));
    return [
      { start, end: pieces[0].start, insert: isBelowText ? `\n${indent}` : "" },
      ...pieces.map((piece, index) => ({
        start: piece.start,
        end: pieces[index + 1]?.start ?? end,
        insert: piece.text.replace(
          /\n(\n?)/g,
          (_, isBlank) => `\n${isBlank ? blank : indent}`,
        ),
      })),
      { start: end, end, insert: isAboveText ? `\n${indent.trimEnd()}` : "" },
    ];
  }

  #widen(gap: typeof GAPS[number]): void {
    this.#gap = Math.max(this.#gap, GAPS.indexOf(gap));
  }

  #write(start: number, markdown: string, isInline = true): void {
    const last = this.#pieces.at(-1);
    // A link cannot hold several blocks.
    const gap = !last
      ? ""
      : this.#link === "open" && this.#gap === 3
      ? " "
      : GAPS[this.#gap];
    const opensLine = !last || gap.endsWith("\n");
    let text = this.#link === "due" ? `[${markdown}` : markdown;
    if (this.#link === "due") {
      if (gap === "" && last?.text.endsWith("!")) {
        last.text = last.text.replace(/!$/, "\\!");
      }
      this.#link = "open";
    }
    if (opensLine && isInline) {
      const marker = blockMarkerOf(text);
      text = this.#opener + escapedMarker(marker) + text.slice(marker.length);
    }
    this.#pieces.push({ start, text: gap + text });
    [this.#gap, this.#opener] = [0, ""];
  }
}
