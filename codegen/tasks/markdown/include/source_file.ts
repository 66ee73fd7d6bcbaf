// Files that are included as they are: whole, or a marked region, or some lines.

import { basename, extname } from "@std/path";
import { SourceText } from "../../../base/source_text.ts";
import {
  type Draft,
  replaceAll,
  type Span,
  splice,
  withLinesChanged,
} from "../syntax/draft.ts";
import { fenceFor } from "../syntax/lines.ts";

/** The names of files that say their language without an extension. */
export const NAMED_FOR_LANGUAGE: RegExp =
  /^(?:docker|container|make|just)file$/i;

const LANGUAGES: Readonly<Record<string, string>> = {
  cjs: "js",
  cts: "ts",
  mjs: "js",
  mts: "ts",
  txt: "text",
};

// Signs, such as `//` or `<!--`, may stand around the words.
const REGION =
  /^[^\w\n]{0,200}#[ \t]?(end)?region\b[ \t]*([\p{L}\d_][\p{L}\d_.-]*)?.*$\n?/gimu;
const ANCHOR = /<!--\s*#([^\s<>]+?)\s*-->/g;

/** A file or download that is not parsed. Its text has LF line ends. */
export class SourceFile {
  #regions: Map<string, Span> | undefined;

  constructor(
    /** An absolute path, or an http(s) address. */
    readonly location: string,
    readonly draft: Draft,
  ) {}

  /** The marked regions, by their names in lower case. */
  get regions(): ReadonlyMap<string, Span> {
    return this.#regions ??= new Map([...this.#anchored(), ...this.#marked()]);
  }

  /** All of it, or what an anchor names: without shared indentation and inner markers. */
  part(anchor: string | undefined): Draft | undefined {
    if (anchor === undefined) return this.draft;
    const span = this.regions.get(anchor) ?? this.#lines(anchor);
    if (!span) return undefined;
    const whole = splice(this.draft, [], span);
    const part = this.regions.has(anchor)
      ? replaceAll(whole, REGION, "")
      : whole;
    let shared: string | undefined;
    for (const [indent] of part.text.matchAll(/^[ \t]*(?=\S)/gm)) {
      shared ??= indent;
      while (!indent.startsWith(shared)) shared = shared.slice(0, -1);
    }
    return withLinesChanged(
      part,
      part.text.replace(new RegExp(`^${shared ?? ""}`, "gm"), ""),
    );
  }

  /** A part as a fenced block. With no language, the file's name gives one. */
  fenced(part: Draft, language: string): Draft {
    const name = basename(this.location).toLowerCase();
    const ending = NAMED_FOR_LANGUAGE.test(name)
      ? name
      : extname(name).slice(1);
    const own = Object.hasOwn(LANGUAGES, ending) ? LANGUAGES[ending] : ending;
    const [open, close] = fenceFor(
      part.text,
      language || own.replace(/\W/g, ""),
    );
    const end = part.text.length;
    const isOpen = end > 0 && !part.text.endsWith("\n");
    return splice(part, [
      { start: 0, end: 0, insert: `${open}\n` },
      { start: end, end, insert: (isOpen ? "\n" : "") + close },
    ]);
  }

  /** From `#region name` to its `#endregion`. Regions nest. */
  #marked(): Map<string, Span> {
    const { text } = this.draft;
    const regions = new Map<string, Span>();
    const open: { start: number; end: number }[] = [];
    for (const { 0: line, 1: isEnd, 2: name, index } of text.matchAll(REGION)) {
      if (isEnd) {
        if (open.length > 0) open.pop()!.end = index;
        continue;
      }
      open.push({ start: index + line.length, end: text.length });
      const key = name?.replace(/-+$/, "").toLowerCase();
      if (key && !regions.has(key)) regions.set(key, open.at(-1)!);
    }
    return regions;
  }

  /** Between two `<!-- #name -->`. One that is all of a comment takes its line along. */
  #anchored(): [string, Span][] {
    const { text } = this.draft;
    const lines = new SourceText("", text);
    function extentOf({ 0: anchor, index }: RegExpExecArray): Span {
      const { start, end } = lines.spanOfLine(lines.placeAt(index).line);
      const isAlone = end - start < anchor.length + 200 &&
        !/[\p{L}\d]/u.test(text.slice(start, end).replace(anchor, ""));
      return isAlone
        ? { start, end: Math.min(end + 1, text.length) }
        : { start: index, end: index + anchor.length };
    }
    const byName = Map.groupBy(
      text.matchAll(ANCHOR),
      ([, name]) => name.toLowerCase(),
    );
    return Array.from(byName, ([name, [first, second]]) => [name, {
      start: extentOf(first).end,
      end: second ? extentOf(second).start : text.length,
    }]);
  }

  /** `L3` or `L3-L9`, as in a forge's addresses. */
  #lines(anchor: string): Span | undefined {
    const [, first, last = first] = /^l([1-9]\d*)(?:-l?(\d+))?$/.exec(anchor) ??
      [];
    const lines = new SourceText("", this.draft.text);
    const count = lines.placeAt(lines.text.length - 1).line;
    if (!(+first <= +last && +last <= count)) return undefined;
    return {
      start: lines.spanOfLine(+first).start,
      end: lines.spanOfLine(+last).end,
    };
  }
}
