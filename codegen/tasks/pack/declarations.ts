// Corrects and checks the declarations that Deno's packer writes.

import ts from "typescript";
import { findReferences } from "./find_references.ts";

/** The ending of a declaration file. Its group is that of `.mjs` or `.cjs`. */
export const DECLARATION = /\.d\.([mc]?)ts$/;

const MODIFIER =
  "(?:readonly|static|abstract|override|declare|accessor|public|protected|private|async|get|set)";
const COMMENT_AFTER_MODIFIERS = new RegExp(
  `^([ \\t]*)((?:${MODIFIER} +)+)((?:/\\*(?:[^*]|\\*(?!/))*\\*/\\s*)+)`,
  "gm",
);

/** The text of a declaration file, without the packer's known faults. */
export function mendDeclarations(name: string, written: string): string {
  // A line break in the comment would make a member of its own of the modifier.
  const text = written.replace(
    COMMENT_AFTER_MODIFIERS,
    (_, indent, modifiers, comments: string) =>
      `${indent}${comments.trimEnd()}\n${indent}${modifiers}`,
  );
  if (!/\.d\.[mc]?ts["']/.test(text)) return text;
  // It re-exports values from `a.d.ts`, which TypeScript takes only as `a.js`.
  return findReferences(name, text)
    .filter(({ kind, specifier }) =>
      kind === "import" && specifier.startsWith(".")
    )
    .reduceRight(
      (text, { start, end }) =>
        text.slice(0, start) +
        text.slice(start, end).replace(DECLARATION, ".$1js") + text.slice(end),
      text,
    );
}

/** The first reason why a declaration file does not parse as it was meant, with its line. */
export function faultIn(name: string, text: string): string | undefined {
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  const at = (offset: number, cause: string) => {
    const { line } = file.getLineAndCharacterOfPosition(offset);
    return `${name}:${line + 1}: ${cause}`;
  };
  // The public way to these builds a whole program.
  const [error] = Reflect.get(file, "parseDiagnostics") as ts.Diagnostic[];
  if (error) {
    return at(
      error.start!,
      ts.flattenDiagnosticMessageText(error.messageText, " "),
    );
  }
  const isModifier = new RegExp(`^${MODIFIER}$`);
  function visit(node: ts.Node): string | undefined {
    const isSplit =
      (ts.isPropertySignature(node) || ts.isPropertyDeclaration(node)) &&
      node.end === node.name.end && isModifier.test(node.name.getText(file));
    return isSplit
      ? at(node.end, "a modifier stands apart from its member")
      : ts.forEachChild(node, visit);
  }
  return visit(file);
}
