// The files that may end up in a bundle, whether or not they are sources.

import type ts from "typescript";
import type { UserProgram } from "../../program/mod.ts";
import type { ProjectContext } from "../../project/context.ts";

const SCRIPTS = [
  "**/*.{ts,tsx,mts,js,jsx,mjs,vue,svelte,astro,mdx,html}",
  "!**/*.d.{ts,mts}",
  "!**/{*_,*.,}{test,bench}.*",
  "!**/__tests__",
  "!**/{dist,_fresh,coverage,vendor}",
];
const HAS_SYNTAX = /\.m?[jt]sx?$/i;
/** What every bundle with a factory holds. */
const BUNDLE = /\bvendor: ?["'`]talaria["'`]/;

const indexes = new WeakMap<ts.SourceFile, Index>();

interface Index {
  readonly names: Map<string, ts.Identifier[]>;
  /** Each `import * as`, `export *` and `import()`, by its specifier. */
  readonly wholeImports: ts.StringLiteralLike[];
}

/** One file, parsed when first asked. */
export class Script {
  readonly path: string;
  readonly text: string;
  readonly #program: UserProgram;
  #file: ts.SourceFile | undefined;

  constructor(context: ProjectContext, program: UserProgram, path: string) {
    this.path = path;
    this.#program = program;
    this.#file = program.program.getSourceFile(path);
    this.text = this.#file?.text ?? context.inputs.searchable(path);
  }

  /** Whether it is a component or a page, of which only the text is known. */
  get isOpaque(): boolean {
    return !HAS_SYNTAX.test(this.path);
  }

  get index(): Index {
    const { ts } = this.#program;
    const file = this.#file ??= ts.createSourceFile(
      this.path,
      this.isOpaque ? "" : this.text,
      ts.ScriptTarget.Latest,
      true,
    );
    if (!indexes.has(file)) indexes.set(file, indexOf(this.#program, file));
    return indexes.get(file)!;
  }
}

/** Tests are left out: they run unbundled, where every mode is there. */
export function findScripts(
  context: ProjectContext,
  program: UserProgram,
): Script[] {
  const found = context.inputs.glob(SCRIPTS).map(({ path }) => path);
  return [...new Set([...context.sources(), ...found])]
    .map((path) => new Script(context, program, path))
    .filter(({ path, text }) => !/\.m?js$/i.test(path) || !BUNDLE.test(text));
}

function indexOf({ ts }: UserProgram, file: ts.SourceFile): Index {
  const { names, wholeImports }: Index = { names: new Map(), wholeImports: [] };

  function visit(node: ts.Node): void {
    if (ts.isIdentifier(node)) {
      const others = names.get(node.text);
      if (others) others.push(node);
      else names.set(node.text, [node]);
      return;
    }
    if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
      return;
    }
    const specifier = wholeImportAt(node);
    if (specifier && ts.isStringLiteralLike(specifier)) {
      wholeImports.push(specifier);
    }
    ts.forEachChild(node, visit);
  }

  function wholeImportAt(node: ts.Node): ts.Expression | undefined {
    if (ts.isNamespaceImport(node)) return node.parent.parent.moduleSpecifier;
    if (ts.isExportDeclaration(node)) {
      const isNamed = node.exportClause && ts.isNamedExports(node.exportClause);
      return isNamed ? undefined : node.moduleSpecifier;
    }
    return ts.isCallExpression(node) &&
        node.expression.kind === ts.SyntaxKind.ImportKeyword
      ? node.arguments[0]
      : undefined;
  }

  visit(file);
  return { names, wholeImports };
}
