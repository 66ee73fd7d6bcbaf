import { withMarker } from "../../../base/marker.ts";
import { addressOf, type Repository } from "./repository.ts";

const UP_TO_COMMIT = /https?:\/\/[^\s"'<>()]+?\/(?:[\da-f]{64}|[\da-f]{40})\//y;

/**
 * A `withoutGitState` for a readme whose links name the commit that git gave.
 * It blanks every text that differs only in the commit and remote of those
 * links. A link that the author pinned to another commit still counts.
 */
export function gitStateBlanker(
  readme: string,
  repository: Repository,
): (text: string) => string {
  const prefixes = [
    addressOf(repository, "/").slice(0, -1),
    addressOf(repository, ""),
    addressOf(repository, "", true),
  ];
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
