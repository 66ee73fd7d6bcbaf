// Finds where a module names another file. Deno's graph gives only the first
// place of each specifier, so the places come from the syntax tree.

import ts from "typescript";

/** A specifier in a module's text. Its span leaves out the quotes. */
export interface Reference {
  readonly specifier: string;
  readonly start: number;
  readonly end: number;
  readonly kind:
    /** Any import or re-export. */
    | "import"
    /** An import whose specifier is known only at run time. */
    | "computed"
    /** A triple-slash reference, `@ts-self-types` or `declare module`. */
    | "declaration"
    /** `@ts-types`, on the import that `subject` names. */
    | "types"
    | "jsxImportSource"
    | "jsxImportSourceTypes"
    /** `import.meta.resolve("x")`. */
    | "resolve"
    /** `new URL("x", import.meta.url)`. */
    | "url"
    /** The module's own place, from which a path is made at run time. */
    | "place";
  readonly subject?: string;
  /** Whether a `new Worker()` takes it. */
  readonly isWorker?: boolean;
}

const TYPES = /@(?:ts|deno)-types\s*=\s*["']?([^\s"']+)/di;
const SELF_TYPES = /@ts-self-types\s*=\s*["']([^"']+)/di;
const JSX_SOURCE = /@jsxImportSource\s+([^\s*]+)/d;
const JSX_TYPES = /@jsxImportSourceTypes\s+([^\s*]+)/d;

/** Every reference of a module, in the order of its text. */
export function findReferences(path: string, text: string): Reference[] {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const readsJsDoc = /\.[mc]?jsx?$/i.test(path);
  const found = new Map<number, Reference>();

  function inComments(
    before: ts.Node,
    pattern: RegExp,
    facts: Pick<Reference, "kind" | "subject">,
  ): void {
    // What stands on the line of the previous token counts as its trailing comment.
    for (
      const { pos, end } of [
        ...ts.getLeadingCommentRanges(text, before.pos) ?? [],
        ...ts.getTrailingCommentRanges(text, before.pos) ?? [],
      ]
    ) {
      const match = pattern.exec(text.slice(pos, end));
      if (!match) continue;
      const [from, to] = match.indices![1]!.map((index) => pos + index);
      found.set(from, { ...facts, specifier: match[1], start: from, end: to });
    }
  }

  function visit(node: ts.Node): void {
    const [kind, name] = namedBy(node) ?? [];
    if (kind && name) {
      const isLiteral = ts.isStringLiteralLike(name);
      const start = name.getStart() + 1;
      if (isLiteral || kind === "import") {
        found.set(start, {
          kind: isLiteral ? kind : "computed",
          specifier: isLiteral ? name.text : name.getText(),
          start,
          end: name.end - 1,
          isWorker: ts.isNewExpression(node.parent) &&
            /Worker$/.test(node.parent.expression.getText()),
        });
      }
      if (isLiteral && kind === "import") {
        inComments(node, TYPES, { kind: "types", subject: name.text });
      }
    }
    if (startsPath(node)) {
      const [start, end] = [node.getStart(), node.end];
      const specifier = node.getText();
      found.set(start, { kind: "place", specifier, start, end });
    }
    if (readsJsDoc) (node as { jsDoc?: ts.Node[] }).jsDoc?.forEach(visit);
    ts.forEachChild(node, visit);
  }

  visit(file);
  inComments(file, SELF_TYPES, { kind: "declaration" });
  inComments(file, JSX_SOURCE, { kind: "jsxImportSource" });
  inComments(file, JSX_TYPES, { kind: "jsxImportSourceTypes" });
  for (
    const { fileName: specifier, pos: start, end } of [
      ...file.referencedFiles,
      ...file.typeReferenceDirectives,
    ]
  ) found.set(start, { kind: "declaration", specifier, start, end });
  return [...found.values()].sort((left, right) => left.start - right.start);
}

/** The first offset at which a module can take a comment. */
export function pastShebang(text: string): number {
  return /^#!.*(?:\r\n|\s)/.exec(text)?.[0].length ?? 0;
}

function namedBy(
  node: ts.Node,
): [Reference["kind"], ts.Node | undefined] | undefined {
  if (
    ts.isImportDeclaration(node) || ts.isExportDeclaration(node) ||
    ts.isJSDocImportTag(node)
  ) return ["import", node.moduleSpecifier];
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) {
    return ["import", node.argument.literal];
  }
  if (ts.isModuleDeclaration(node)) return ["declaration", node.name];
  if (ts.isCallExpression(node)) {
    const { expression: callee, arguments: [first] } = node;
    if (isImportMeta(callee, "resolve")) return ["resolve", first];
    const isImport = callee.kind === ts.SyntaxKind.ImportKeyword ||
      (ts.isMetaProperty(callee) && callee.name.text === "defer");
    if (isImport) return ["import", first];
  }
  if (ts.isNewExpression(node) && node.arguments?.length === 2) {
    const [first, base] = node.arguments;
    if (node.expression.getText() === "URL" && isImportMeta(base, "url")) {
      return ["url", first];
    }
  }
}

function startsPath(node: ts.Node): boolean {
  if (isImportMeta(node, "dirname")) return true;
  if (!isImportMeta(node, "url")) return false;
  const { parent } = node;
  if (ts.isCallExpression(parent)) {
    return /(?:fromFileUrl|fileURLToPath|dirname)$/
      .test(parent.expression.getText());
  }
  const [kind, name] = namedBy(parent) ?? [];
  // A URL of the module's folder, or of one above, names no file of its own.
  return kind === "url" &&
    (!ts.isStringLiteralLike(name!) || /^[./]+$/.test(name.text));
}

function isImportMeta(node: ts.Node, member: string): boolean {
  return ts.isPropertyAccessExpression(node) &&
    ts.isMetaProperty(node.expression) && node.name.text === member;
}
