// this_assembly.ts changes with every commit, but its types hardly do: each git
// fact has a wide type, except `commit`.

const SECTIONS = ["Info", "Git"].map((name) =>
  new RegExp(`^export const ${name} = \\{\\n(?: {2}.*\\n)*`, "m")
);
const WIDE_VALUE = /^( {2}\w+:) .* (as (?:string|boolean),)$/gm;
const COMMIT = /^ {2}commit: "(\w+)",$/m;

/** The text of this_assembly.ts without the commit, and without the values that no type shows. */
export function apartFromGit(text: string): string {
  return SECTIONS.reduce(
    (rest, section) =>
      rest.replace(
        section,
        (lines) => lines.replace(WIDE_VALUE, "$1 $2").replace(COMMIT, ""),
      ),
    text.replaceAll("\r\n", "\n"),
  );
}

/** The commit that `apartFromGit` leaves out. */
export function commitIn(text: string): string | undefined {
  const git = SECTIONS[1].exec(text.replaceAll("\r\n", "\n"));
  return COMMIT.exec(git?.[0] ?? "")?.[1];
}
