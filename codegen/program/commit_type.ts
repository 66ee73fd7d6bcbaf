import ts from "typescript";
import { commitIn } from "../project/git_state.ts";
import type { Inputs } from "../project/inputs.ts";

/**
 * Records this_assembly.ts so that a new commit does not count as a change,
 * unless the checker or a generator comes to read the type of `Git.commit`.
 */
export function recordApartFromGit(
  path: string,
  checker: ts.TypeChecker,
  inputs: Inputs,
  onRead: () => void,
): void {
  const commit = commitIn(inputs.textApartFromGit(path));
  if (commit === undefined) return;
  // The checker has two types for a literal, and makes the second for an expression.
  const { statements: [statement] } = ts.createSourceFile(
    "commit.ts",
    `"${commit}"`,
    ts.ScriptTarget.ESNext,
    true,
  );
  const { regularType, freshType } = checker.getTypeAtLocation(
    (statement as ts.ExpressionStatement).expression,
  ) as ts.StringLiteralType;
  for (const type of [regularType, freshType]) {
    Object.defineProperty(type, "value", {
      get() {
        inputs.heedGit(path);
        onRead();
        return commit;
      },
    });
  }
}
