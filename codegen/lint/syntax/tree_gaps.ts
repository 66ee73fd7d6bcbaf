// Makes up for what Deno's tree lacks: a class's type parameters, the type
// arguments of its base and the start of its body, and the rest of any list
// after an empty statement or a hole.

import type { ClassNode, Node } from "./nodes.ts";

const WORD = /[\p{ID_Continue}$]+/gu;

/** A file's text with its comments blanked out. Offsets stay. */
export function withoutComments(source: Deno.lint.SourceCode): string {
  let code = "";
  for (const { range: [start, end] } of source.getAllComments()) {
    code += source.text.slice(code.length, start) + " ".repeat(end - start);
  }
  return code + source.text.slice(code.length);
}

/** Where the first type that a class implements starts, or else its body. */
export function endOfHead(code: string, node: ClassNode): number {
  if (node.implements.length > 0) return node.implements[0].range[0];
  const [first] = node.body.body;
  return code.lastIndexOf("{", (first?.range[0] ?? node.range[1]) - 1);
}

/** It may give a name too many, which only makes that name unknown. */
export function typeParametersOf(code: string, node: ClassNode): string[] {
  const end = node.superClass?.range[0] ?? endOfHead(code, node);
  const list = /\bclass\b[^<]*(<[^]*)/.exec(code.slice(node.range[0], end));
  return Array.from(
    (list?.[1] ?? "")
      .matchAll(/[<,]\s*(?:(?:const|in|out)\s+)*([\p{ID_Continue}$]+)/gu),
    ([, name]) => name,
  );
}

/** The words between the last item of a list and its end, which the tree left out. */
export function hiddenWords(code: string, list: Node): string[] {
  const { body, consequent, elements, test, typeAnnotation } = list as {
    body?: Node[];
    consequent?: Node[];
    elements?: (Node | null)[];
    test?: Node;
    typeAnnotation?: Node;
  };
  const last = (body ?? consequent ?? elements)!.findLast(Boolean) ?? test;
  const end = list.type === "Program"
    ? code.length
    : typeAnnotation?.range[0] ?? list.range[1];
  const rest = code.slice(last?.range[1] ?? list.range[0], end);
  return rest.replace(/^(?:default|static)\b/, "").match(WORD) ?? [];
}
