import { bodyStart } from "../../../base/marker.ts";
import type { Span } from "../syntax/draft.ts";
import type { Comment } from "../syntax/outline.ts";
import { percentDecoded } from "../syntax/urls.ts";

/** An include. The span runs from the directive to the end of its end marker, if any. */
export interface Directive extends Span {
  /** `path` or `path#anchor`, as written. */
  readonly target: string;
  /** With `as code`: the language that was given, or else empty. */
  readonly language?: string;
  readonly opening: Comment;
  readonly closing?: Comment;
}

const INCLUDE = /^include (.{1,4096}?)( as code(?: ([\w+#.-]+))?)?$/i;
// With a space in it, a comment such as "include your name here" is mere prose.
const PATH = /^\S+$|\.[a-z][a-z\d]*(?:#\S+)?$|^".+"$/i;
// So is "Include screenshots" or "Include a link to README.md" in a template.
const SENTENCE = /^Include (?:[^".][^.]* |\p{Ll}+$)/u;

/** The includes among a document's comments, without those in the content of others. */
export function findDirectives(comments: readonly Comment[]): Directive[] {
  const directives: Directive[] = [];
  // Going backwards: the comments that may still end an include, nearest last.
  const ahead: Comment[] = [];
  const aheadByText = new Map<string, Comment[]>();
  for (const comment of comments.toReversed()) {
    const [, target, asCode, given = ""] = INCLUDE.exec(comment.text) ?? [];
    if (
      target === undefined || !PATH.test(target) ||
      SENTENCE.test(comment.text) && !aheadByText.get(target)?.length
    ) {
      ahead.push(comment);
      if (!aheadByText.has(comment.text)) aheadByText.set(comment.text, []);
      aheadByText.get(comment.text)!.push(comment);
      continue;
    }
    // The end marker of `#anchor` would be the anchor itself.
    const closing = target.startsWith("#")
      ? undefined
      : aheadByText.get(target)?.at(-1);
    const { end } = closing ?? comment;
    while (ahead.length > 0 && ahead.at(-1)!.start < end) {
      aheadByText.get(ahead.pop()!.text)!.pop();
    }
    while ((directives.at(-1)?.start ?? end) < end) directives.pop();
    const { start } = comment;
    const language = asCode === undefined ? undefined : given;
    directives.push({
      start,
      end,
      target,
      language,
      opening: comment,
      closing,
    });
  }
  return directives.reverse();
}

/** A directive's path, and its anchor in lower case. */
export function splitTarget(target: string): { name: string; anchor?: string } {
  const bare = target.replace(/^"(.+)"$/, "$1");
  // A folder such as `C#/` may have the sign in its name.
  const [, name, anchor] = /^(.*)#([^#\\/]+)$/.exec(bare) ?? [];
  return anchor === undefined
    ? { name: bare }
    : { name, anchor: percentDecoded(anchor).toLowerCase() };
}

/** Whether a comment is an anchor, or keeps its file from being processed. */
export function isMarker({ text }: Comment): boolean {
  return /^(?:#\S+|exclude)$/i.test(text);
}

/** Whether `<!-- exclude -->` opens or closes a text. */
export function isExcluded(text: string): boolean {
  return /^\s*<!--\s*exclude\s*-->|<!--\s*exclude\s*-->\s*$/i
    .test(text.slice(bodyStart(text)));
}
