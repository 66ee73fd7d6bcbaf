import ts from "typescript";
import type { Place } from "../base/diagnostics.ts";
import { isDeferred } from "./deferred_file.ts";
import type { ModuleFiles } from "./module_files.ts";
import type { ModuleGraph } from "./module_graph.ts";

/** Throws for each local file that cannot be read or parsed, with its first error. */
export function throwOnSyntaxErrors(
  program: ts.Program,
  files: ModuleFiles,
  graph: ModuleGraph,
): void {
  const report = (place: Place, cause: string) =>
    files.problems.error(place, {
      code: "source-syntax",
      message: `Cannot parse the source: ${cause}`,
      hint: "Correct the syntax here.",
    });

  for (const source of program.getSourceFiles()) {
    if (!files.isLocal(source.fileName)) continue;
    const file = files.labelOf(source.fileName);
    const [first] = isDeferred(source)
      ? []
      : program.getSyntacticDiagnostics(source);
    // Deno's parser is stricter in places, and then resolves none of the file's imports.
    const refusal = /^SyntaxError: (.*)[^]*:(\d+):(\d+)\s*$/.exec(
      graph.module(files.urlOf(source.fileName))?.error ?? "",
    );
    if (first) {
      const { line, character } = source.getLineAndCharacterOfPosition(
        first.start,
      );
      report(
        { file, line: line + 1, column: character + 1 },
        ts.flattenDiagnosticMessageText(first.messageText, " "),
      );
    } else if (refusal && source.fileName !== files.factories) {
      const [, cause, line, column] = refusal;
      report({ file, line: Number(line), column: Number(column) }, cause);
    }
  }
  files.problems.throwIfErrors();
}
