import type { Diagnostics, Place } from "../../../base/diagnostics.ts";
import { resolveUserPath } from "../../../base/paths.ts";
import type { ConfigNode } from "../../../project/config_node.ts";
import type { Workplace } from "../disk.ts";

/** Replaces the matches of a pattern in each line. */
export interface WordPattern {
  readonly pattern: RegExp;
  readonly text: string;
  readonly place: Place;
}

/** A comment's text in lower case, or a global pattern. */
export type Boundary = string | RegExp;

/** Removes or replaces what lies between two boundaries. */
export interface SectionPattern {
  readonly start: Boundary;
  readonly end?: Boundary;
  readonly text?: string;
  /** The absolute path of a file that holds the replacement. */
  readonly file?: string;
  readonly place: Place;
}

/** Reads one item of `words`. */
export function readWordRule(
  node: ConfigNode,
  { diagnostics }: Workplace,
): WordPattern[] {
  node.allow(["regex", "text"]);
  if (node.type !== "object") return [];
  const regex = node.get("regex").required();
  const source = regex.verbatim();
  const text = node.get("text").string() ?? "";
  const pattern = source === undefined
    ? undefined
    : compile(source, regex.place, diagnostics);
  return pattern ? [{ pattern, text, place: node.place }] : [];
}

/** Reads one item of `sections`. */
export function readSectionRule(
  node: ConfigNode,
  { diagnostics, folder }: Workplace,
): SectionPattern[] {
  node.allow(["comment", "regex", "end", "text", "file"]);
  if (node.type !== "object") return [];
  const { place } = node;
  const has = (key: string) => node.get(key).exists;
  if (has("text") && has("file")) {
    malformed(place, 'it has both "text" and "file"', diagnostics);
  }
  if (has("comment") === has("regex")) {
    malformed(place, 'it needs either "comment" or "regex"', diagnostics);
    return [];
  }
  function boundary(value: ConfigNode): Boundary | undefined {
    const source = value.verbatim();
    if (source === undefined) return undefined;
    if (has("regex")) return compile(source, value.place, diagnostics);
    const words = source.replace(/^\s*<!--|-->\s*$/g, "").trim();
    return words.replace(/\s+/g, " ").toLowerCase() ||
      malformed(value.place, "the comment is empty", diagnostics);
  }
  const start = boundary(node.get(has("regex") ? "regex" : "comment"));
  const end = boundary(node.get("end"));
  const text = node.get("text").string();
  const path = node.get("file").string();
  const file = path === undefined ? undefined : resolveUserPath(folder, path);
  return start && (end || !has("end"))
    ? [{ start, end, text, file, place }]
    : [];
}

/** A global pattern in which `^` and `$` match at each line, and `(?i)` may lead. */
export function compile(
  source: string,
  place: Place,
  diagnostics: Diagnostics,
): RegExp | undefined {
  const [, written = "", body] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(source)!;
  if (body === "") return malformed(place, "the regex is empty", diagnostics);
  // Unicode mode refuses needless escapes, so it is used only where it is needed.
  const unicode = /\\[pP]\{|\\u\{|[\u{10000}-\u{10ffff}]/u.test(body)
    ? "u"
    : "";
  try {
    return new RegExp(body, [...new Set(`gm${written}${unicode}`)].join(""));
  } catch (error) {
    return malformed(place, (error as Error).message, diagnostics);
  }
}

/** Reports a rule that cannot be used. */
export function malformed(
  place: Place,
  cause: string,
  diagnostics: Diagnostics,
  hint = "Correct the rule, or remove it.",
): undefined {
  diagnostics.error(place, {
    code: "readme-rule-malformed",
    message: `Cannot read the rule: ${cause}`,
    hint,
  });
}
