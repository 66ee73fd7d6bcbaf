// Parsing all of `deno types` takes longer than reading most projects does, so
// the program gets only the declarations that its files can reach by name.

const DOC_COMMENT = /^[ \t]*\/\*\*[^]*?\*\//gm;
const BEFORE_DECLARATION = /^(?=(?:declare|interface|type) )/m;
const DECLARED_NAME =
  /^(?:declare )?(?:interface|type|var|let|const|function|class|namespace) ([\w$]+)/;

/** The top-level declarations of these names, with all that they refer to. */
export function declarationsFor(
  denoTypes: string,
  names: Iterable<string>,
): string {
  const [, ...declarations] = denoTypes.replace(DOC_COMMENT, "").split(
    BEFORE_DECLARATION,
  );
  const byName = Map.groupBy(
    declarations,
    (text) => DECLARED_NAME.exec(text)?.[1],
  );
  // `import.meta` does not spell its type, and `declare module` has no name.
  const wanted = new Set([undefined, "ImportMeta", ...names]);
  const kept = new Set<string>();
  for (const name of wanted) {
    for (const text of byName.get(name) ?? []) {
      kept.add(text);
      for (const word of text.match(/[\w$]+/g)!) wanted.add(word);
    }
  }
  return declarations.filter((text) => kept.has(text)).join("");
}
