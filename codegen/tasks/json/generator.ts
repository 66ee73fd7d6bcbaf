// The edits that `talaria.poke` declares.

import { Diagnostics, InputError } from "../../base/diagnostics.ts";
import { decodeText, SourceText } from "../../base/source_text.ts";
import type { EditedFile, Generator } from "../../run/generator.ts";
import { type Poke, poke } from "./poke.ts";
import { readDeclaredEdits } from "./read_config.ts";

/** Applies each file's edits in order, and gives the files that change. */
export const generateJsonEdits: Generator = (context) => {
  const { inputs, diagnostics } = context;
  const edits: EditedFile[] = [];
  for (const [path, { namedAt, pokes }] of readDeclaredEdits(context)) {
    diagnostics.attempt(() => {
      const source = inputs.text(path, namedAt);
      const text = applyAll(source, pokes);
      if (text === source.text) return;
      checkStable(new SourceText(path, text), pokes);
      const revise = (current: Uint8Array) => {
        const latest = decodeText(path, current);
        return latest.encode(applyAll(latest, pokes));
      };
      edits.push({ path, bytes: source.encode(text), revise });
    });
  }
  return { edits };
};

function applyAll(source: SourceText, pokes: readonly Poke[]): string {
  const diagnostics = new Diagnostics();
  let { text } = source;
  for (const each of pokes) {
    diagnostics.attempt(() => {
      text = poke(new SourceText(source.file, text), each).text;
    });
  }
  diagnostics.throwIfErrors();
  return text;
}

/** Refuses edits that would fail, or change the file again, on the next run. */
function checkStable(edited: SourceText, pokes: readonly Poke[]): void {
  const attempt = (some: readonly Poke[]) =>
    new Diagnostics().attempt(() => applyAll(edited, some));
  if (attempt(pokes) === edited.text) return;
  const { query } = pokes.find((each) => attempt([each]) !== edited.text)!;
  throw InputError.at(query.place, {
    code: "poke-unstable",
    message:
      `Cannot declare the edit of ${query.text}: a second run would not leave the file as it is`,
    hint:
      "Select by something that the edits do not change, or run it once with `gen poke`.",
  });
}
