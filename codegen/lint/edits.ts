import type { Edit, Module, Span } from "./facts.ts";

export function insert(module: Module, at: number, text: string): Edit {
  return { module, start: at, end: at, text };
}

export function replace({ module, start, end }: Span, text: string): Edit {
  return { module, start, end, text };
}

export function textOf({ module, start, end }: Span): string {
  return module.text.slice(start, end);
}

export function lineEndOf({ text }: Module): string {
  return /\r\n|[\r\n]/.exec(text)?.[0] ?? "\n";
}

/** The text between the start of a line and an offset in it. */
export function lineBefore({ text }: Module, at: number): string {
  let start = at;
  while (start > 0 && !"\r\n".includes(text[start - 1])) start--;
  return text.slice(start, at);
}

/** The edits of one fix in order, with those that touch joined into one. */
export function joinEdits(edits: readonly Edit[]): Edit[] {
  return [...Map.groupBy(edits, ({ module }) => module).values()].flatMap(
    (own) => {
      const joined: Edit[] = [];
      for (const edit of inOrder(own)) {
        const last = joined.at(-1);
        if (last?.end !== edit.start) joined.push(edit);
        else {
          joined[joined.length - 1] = {
            ...last,
            end: edit.end,
            text: last.text + edit.text,
          };
        }
      }
      return joined;
    },
  );
}

/** Whether two edits cannot be made in one pass. Equal ones are made once. */
export function clash(left: Edit, right: Edit): boolean {
  return left.module.path === right.module.path &&
    left.start <= right.end && right.start <= left.end &&
    (left.start !== right.start || left.end !== right.end ||
      left.text !== right.text);
}

/** The text after edits of which no two clash. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let last: Edit | undefined;
  for (const edit of inOrder(edits)) {
    if (edit.start === last?.start) continue;
    result += text.slice(last?.end ?? 0, edit.start) + edit.text;
    last = edit;
  }
  return result + text.slice(last?.end ?? 0);
}

function inOrder(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((left, right) =>
    left.start - right.start || left.end - right.end
  );
}
