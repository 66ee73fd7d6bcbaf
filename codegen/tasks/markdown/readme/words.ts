import type { Diagnostics } from "../../../base/diagnostics.ts";
import type { SourceText } from "../../../base/source_text.ts";
import { type Draft, type Edit, splice } from "../syntax/draft.ts";
import { compile, malformed, type WordPattern } from "./rules.ts";

const FORMAT =
  'Start a section with "Removals" or "Replacements" and a "---" line. ' +
  "Then write a regex a line, or a regex and its replacement on alternating lines.";

const TRAILING_SPACE = {
  code: "readme-rule-trailing-space",
  message: "The regex ends in white space, which it must then match",
  hint: "Remove the space, or write [ ] where it is meant.",
};

/** Reads a file with `Removals` and `Replacements` sections. */
export function readWordsFile(
  { file, text }: SourceText,
  diagnostics: Diagnostics,
): WordPattern[] {
  const lines = text.replace(/(?:\r\n?|\n)$/, "").split(/\r\n?|\n/);
  const titleAt = (index: number) =>
    /^\s*-{3,}\s*$/.test(lines[index + 1] ?? "")
      ? /^(?:removals|replacements)$/.exec(lines[index].trim().toLowerCase())
        ?.[0]
      : undefined;
  const rules: WordPattern[] = [];
  let section: string | undefined;
  for (let index = 0; index < lines.length; index++) {
    const place = { file, line: index + 1, column: 1 };
    const line = lines[index];
    if (titleAt(index)) {
      section = titleAt(index++);
    } else if (line.trim() === "") {
      continue;
    } else if (section === undefined) {
      malformed(place, "it is in no section", diagnostics, FORMAT);
    } else {
      if (line !== line.trimEnd()) diagnostics.warn(place, TRAILING_SPACE);
      const pattern = compile(line, place, diagnostics);
      const replacement = section === "removals"
        ? ""
        : titleAt(index + 1)
        ? undefined
        : lines[++index];
      if (replacement === undefined) {
        malformed(place, "it has no replacement", diagnostics, FORMAT);
      } else if (pattern) rules.push({ pattern, text: replacement, place });
    }
  }
  return rules;
}

/** Applies the rules in order to each line. */
export function replaceWords(
  draft: Draft,
  rules: readonly WordPattern[],
): Draft {
  if (rules.length === 0) return draft;
  const edits: Edit[] = [];
  for (const { index, 0: line } of draft.text.matchAll(/[^\n]+/g)) {
    const insert = rules.reduce(
      (result, { pattern, text }) => result.replace(pattern, text),
      line,
    );
    if (insert === line) continue;
    edits.push({ start: index, end: index + line.length, insert });
  }
  return splice(draft, edits);
}
