import type ts from "typescript";
import type { UserProgram } from "../../program/mod.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import type { ProjectContext } from "../../project/context.ts";

/** Code in which symbols have no names yet. */
export type Code = readonly (string | ts.Symbol | Span)[];

/** Code that a part of the config is to blame for. */
export interface Span {
  readonly node: ConfigNode;
  readonly code: Code;
  readonly hint?: string;
}

/** One instance to make. */
export interface Attribute {
  readonly node: ConfigNode;
  readonly type: ts.Symbol;
  readonly args: readonly Code[];
  /** Each is what follows the instance, such as `.label = "io"`. */
  readonly assignments: readonly Span[];
}

/** What reading one attribute works with. */
export interface Scope {
  readonly context: ProjectContext;
  readonly program: UserProgram;
  /** The exports of the attribute's module. */
  readonly exports: ReadonlyMap<string, ts.Symbol>;
  /** Whether the output can import the symbol. */
  readonly canImport: (symbol: ts.Symbol) => boolean;
  /** Takes the other names that literal code uses, which the output must not hide. */
  readonly reserved: Set<string>;
}

/** The items with commas between them. */
export function commaSeparated(items: readonly Code[]): Code {
  return items.flatMap((item, index) => index === 0 ? item : [", ", ...item]);
}

/** The code as text. `onSpan` hears where each span lies, inner ones first. */
export function render(
  code: Code,
  nameOf: (symbol: ts.Symbol) => string,
  onSpan?: (span: Span, start: number, end: number) => void,
): string {
  let text = "";
  function append(code: Code): void {
    for (const part of code) {
      if (typeof part === "string") text += part;
      else if (!("code" in part)) text += nameOf(part);
      else {
        const start = text.length;
        append(part.code);
        onSpan?.(part, start, text.length);
      }
    }
  }
  append(code);
  return text;
}

export function symbolsIn(code: Code): ts.Symbol[] {
  return code.flatMap((part) =>
    typeof part === "string" ? [] : "code" in part ? symbolsIn(part.code) : part
  );
}
