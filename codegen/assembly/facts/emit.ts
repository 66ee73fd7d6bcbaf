import { docComment, valueLiteral } from "../../base/escape.ts";
import { block } from "../../base/layout.ts";
import type { GitModel, InfoModel } from "./read.ts";

// What changes from build to build has a wide type: with a literal one,
// `Git.branch === "main"` would compile on one branch alone.
const WIDE = true;

type Members<T> = Record<keyof T, [comment: string, isWide?: boolean]>;

const INFO: Members<InfoModel> = {
  name: ["The package's name."],
  version: ["The package's version."],
  informationalVersion: ["The version with the commit's short hash.", WIDE],
  title: ["A name to show to people."],
  description: ["What the package does."],
  company: ["Who makes the package."],
  product: ["The product that the package is part of."],
  copyright: ["The copyright notice."],
  configuration: ["The kind of build, such as `Debug` or `Release`.", WIDE],
};

const GIT: Members<GitModel> = {
  commit: ["The commit's full hash."],
  sha: ["The first 9 characters of the hash.", WIDE],
  branch: ["The branch, or a name such as `pr123` for a pull request.", WIDE],
  tag: ["A tag on this very commit.", WIDE],
  isDirty: ["Whether the work tree had changes that were not committed.", WIDE],
  commitDate: ["When the commit was made, in ISO 8601 and UTC.", WIDE],
  url: ["The remote's address, without credentials.", WIDE],
};

export function emitInfo(info: InfoModel): string[] {
  return emitFacts("Info", "What this package is.", INFO, info);
}

export function emitGit(git: GitModel): string[] {
  const comment = "The state of the repository. What is unknown is empty.";
  return emitFacts("Git", comment, GIT, git);
}

/**
 * Blanks the values that come from git. Only a first match counts: these
 * sections open the module and keep each value on one line, so no text of the
 * user's can start a line before them.
 */
export function withoutGitState(text: string, hasInfo: boolean): string {
  const rest = hasInfo
    ? text.replace(/^( {2}informationalVersion:) .*/m, "$1")
    : text;
  return rest.replace(
    /^export const Git = \{\n(?: {2}.*\n)*/m,
    (git) => git.replace(/^( {2}\w+:) .*/gm, "$1"),
  );
}

function emitFacts<T>(
  name: string,
  comment: string,
  members: Members<T>,
  values: T,
): string[] {
  const body = (Object.keys(members) as (keyof T & string)[]).flatMap((key) => {
    const [comment, isWide] = members[key];
    const type = isWide ? ` as ${typeof values[key]}` : "";
    return [
      ...docComment(comment),
      `${key}: ${valueLiteral(values[key])}${type},`,
    ];
  });
  return [
    ...docComment(comment),
    ...block(`export const ${name} = {`, body, "} as const;"),
  ];
}
