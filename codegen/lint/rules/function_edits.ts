import { insert, replace, textOf } from "../edits.ts";
import type { Edit, FunctionFacts, Span } from "../facts.ts";

/** Adds `async`, and wraps a return type that is no promise yet. */
export function makeAsync(facts: FunctionFacts): Edit[] {
  const { returnType } = facts;
  if (facts.isAsync) {
    // Rewriting the keyword makes a fix that would drop it clash with this one.
    const keyword = asyncKeywordOf(facts);
    return [replace(keyword, textOf(keyword))];
  }
  const edits = setAsync(facts, true);
  if (!returnType || declaresPromise(facts)) return edits;
  return [...edits, replace(returnType, `Promise<${textOf(returnType)}>`)];
}

export function declaresPromise({ returnType }: FunctionFacts): boolean {
  return returnType !== undefined &&
    /^Promise\s*<(?![^]*>\s*\|)[^]*>$/.test(textOf(returnType));
}

export function setAsync(facts: FunctionFacts, isAsync: boolean): Edit[] {
  const { head, asyncAt } = facts;
  if (facts.isAsync === isAsync) return [];
  if (isAsync) return [insert(head.module, asyncAt, "async ")];
  return [replace(asyncKeywordOf(facts), "")];
}

function asyncKeywordOf({ head }: FunctionFacts): Span {
  const { index, 0: keyword } = /\basync\b\s*/.exec(textOf(head))!;
  const start = head.start + index;
  return { ...head, start, end: start + keyword.length };
}

/** Replaces or adds the return type. An arrow without parentheses cannot have one. */
export function setReturnType(
  { head, returnType }: FunctionFacts,
  text: string,
): Edit | undefined {
  if (returnType) return replace(returnType, text);
  const index = textOf(head).search(/\)\s*(?:=>[\s(]*)?$/);
  return index < 0
    ? undefined
    : insert(head.module, head.start + index + 1, `: ${text}`);
}
