import { resolveUserPath } from "../../base/paths.ts";
import { reviseFiles } from "../../base/revise.ts";
import { decodeText } from "../../base/source_text.ts";
import { type Poke, poke } from "./poke.ts";
import type { JsonMatch } from "./types.ts";

/** Applies a poke to a file. Pokes of one file take turns. */
export function pokeFile(
  file: string,
  edit: Poke,
): { text: string; changed: boolean; matches: JsonMatch[] } {
  const path = resolveUserPath(".", file);
  let result!: ReturnType<typeof pokeFile>;
  function revise(current: Uint8Array): Uint8Array {
    const source = decodeText(path, current);
    const { text, matches } = poke(source, edit);
    result = { text, changed: text !== source.text, matches };
    return result.changed ? source.encode(text) : current;
  }
  reviseFiles([{ path, revise }]);
  return result;
}
