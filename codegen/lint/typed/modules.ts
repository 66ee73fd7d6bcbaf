import type ts from "typescript";
import { walk } from "../../messages/lineage.ts";
import type { UserProgram } from "../../program/mod.ts";
import type { KitImport, Module, Span } from "../facts.ts";

/** The program's files as the rules see them. */
export class Modules {
  readonly program: UserProgram;
  readonly #sources: ReadonlySet<ts.SourceFile>;
  readonly #modules = new Map<ts.SourceFile, Module>();
  readonly #names = new Map<ts.SourceFile, Map<string, ts.MemberName[]>>();

  constructor(program: UserProgram) {
    this.program = program;
    this.#sources = new Set(program.sourceFiles);
  }

  /** Whether a fix may change a node: it is in one of the project's sources. */
  isEditable(node: ts.Node): boolean {
    const file = node.getSourceFile();
    return this.#sources.has(file) && !file.isDeclarationFile;
  }

  /** Whether the compiler objects to something in a node. */
  hasTypeError(node: ts.Node): boolean {
    return this.program.program.getSemanticDiagnostics(node.getSourceFile())
      .some(({ start = -1 }) => node.pos <= start && start < node.end);
  }

  spanOf(node: ts.Node, start = node.getStart(), end = node.end): Span {
    return { module: this.moduleOf(node.getSourceFile()), start, end };
  }

  /** A file's identifiers, by their text. */
  namesIn(file: ts.SourceFile): ReadonlyMap<string, ts.MemberName[]> {
    if (!this.#names.has(file)) {
      const names: ts.MemberName[] = [];
      walk(this.program, file, (node) => {
        if (this.program.ts.isMemberName(node)) names.push(node);
      });
      this.#names.set(file, Map.groupBy(names, ({ text }) => text));
    }
    return this.#names.get(file)!;
  }

  moduleOf(file: ts.SourceFile): Module {
    let module = this.#modules.get(file);
    if (module) return module;
    const imports = file.statements.filter(this.program.ts.isImportDeclaration);
    module = {
      path: this.program.placeOf(file).file,
      text: file.text,
      importsEnd: imports.at(-1)?.end ?? this.#startOfCode(file),
      kitImports: imports.flatMap((each) => this.#kitImport(each) ?? []),
      declares: (name) => this.namesIn(file).has(name),
    };
    this.#modules.set(file, module);
    return module;
  }

  /** After the file's own header, and before the comments of its first statement. */
  #startOfCode({ text, statements: [first] }: ts.SourceFile): number {
    const header =
      /^[^]*(?:(?:\r\n|\n)[ \t]*(?:\r\n|\n)|^(?:#!|\/\/\/ <|\/\/ deno-\w+-ignore-file).*(?:\r\n|\n))/m;
    const comments = this.program.ts.getLeadingCommentRanges(text, 0) ?? [];
    const end = header.exec(text.slice(0, first.getStart()))?.[0].length ?? 0;
    return comments.find((each) => each.pos < end && end < each.end)?.pos ??
      end;
  }

  #kitImport(node: ts.ImportDeclaration): KitImport | undefined {
    const { program } = this;
    const { ts } = program;
    const file = program.symbolAt(node.moduleSpecifier)?.valueDeclaration;
    const bindings = node.importClause?.namedBindings;
    if (
      !bindings || !file || !ts.isSourceFile(file) || !program.isKit(file) ||
      !program.exportsOf(file).has("CommandHandler")
    ) return undefined;
    return {
      start: node.getStart(),
      specifier: (node.moduleSpecifier as ts.StringLiteral).text,
      isTypeOnly: ts.isTypeOnlyImportDeclaration(node.importClause!),
      namespace: ts.isNamespaceImport(bindings)
        ? bindings.name.text
        : undefined,
      names: (ts.isNamedImports(bindings) ? bindings.elements : []).map((
        each: ts.ImportSpecifier,
      ) => ({
        start: each.getStart(),
        end: each.end,
        imported: (each.propertyName ?? each.name).text,
        local: each.name.text,
      })),
    };
  }
}
