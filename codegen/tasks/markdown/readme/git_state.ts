import { withMarker } from "../../../base/marker.ts";
import { fill, type Repository } from "./addresses.ts";

const UP_TO_COMMIT = /https?:\/\/[^\s"'<>()]+?(?:[\da-f]{64}|[\da-f]{40})/y;
const COMMIT = /[\da-f]{64}|[\da-f]{40}/g;

/**
 * A `withoutGitState` for a readme whose links name the commit that git gave.
 * It blanks every text that differs only in the commit and remote of those
 * links. A link that the author pinned to another commit still counts.
 */
export function gitStateBlanker(
  readme: string,
  repository: Repository,
): (text: string) => string {
  const heads = Object.values(repository.templates)
    .flatMap((template) => /^.*?\{ref\}/.exec(template) ?? []);
  // With the path before the ref, our links share no start to know them by.
  if (heads.some((head) => head.includes("{path}"))) {
    return (text) => text.replace(COMMIT, "");
  }
  const prefixes = heads.map((head) => fill(head, repository));
  const [first, ...parts] = prefixes.reduce<string[]>(
    (pieces, prefix) => pieces.flatMap((piece) => piece.split(prefix)),
    [withMarker("README.md", readme)],
  );
  return (text) => {
    if (!text.startsWith(first)) return text;
    let offset = first.length;
    for (const part of parts) {
      UP_TO_COMMIT.lastIndex = offset;
      const prefix = prefixes.find((each) => text.startsWith(each, offset)) ??
        UP_TO_COMMIT.exec(text)?.[0];
      if (!prefix || !text.startsWith(part, offset + prefix.length)) {
        return text;
      }
      offset += prefix.length + part.length;
    }
    return offset === text.length ? "" : text;
  };
}
