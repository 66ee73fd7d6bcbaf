import type ts from "typescript";
import type { UserProgram } from "../../program/mod.ts";

const ANY_TEXT = "[\\s\\S]*";
const NUMBER = "[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?";
const BIGINT = "-?(?:0|[1-9]\\d*)";

/** The pattern of a template literal type, or of a number as a key. None for `string`. */
export function patternOf(
  program: UserProgram,
  type: ts.Type,
): RegExp | undefined {
  const source = sourceOf(program, type, "");
  return source === ANY_TEXT ? undefined : new RegExp(`^${source}$`, "u");
}

/** `until` is the text that ends this part. As in TypeScript, its first occurrence does. */
function sourceOf(
  program: UserProgram,
  type: ts.Type,
  until: string,
  run = "",
): string {
  const { TypeFlags } = program.ts;
  if (type.isIntersection()) {
    const primitive = type.types.find(({ flags }) =>
      !(flags & TypeFlags.Object)
    );
    return sourceOf(program, primitive ?? type.types[0], until, run);
  }
  if (type.flags & TypeFlags.Number) return NUMBER;
  if (type.flags & TypeFlags.BigInt) return BIGINT;
  if (type.flags & TypeFlags.TemplateLiteral) {
    const { texts, types } = type as ts.TemplateLiteralType;
    return escaped(texts[0]) + types.map((part, index) => {
      const next = texts[index + 1];
      const isLast = index === types.length - 1;
      // Of two placeholders in a row, the first takes one character.
      if (!isLast && next === "") {
        return part.flags & (TypeFlags.Number | TypeFlags.BigInt)
          ? "\\d"
          : "[\\s\\S]";
      }
      return sourceOf(program, part, isLast ? "" : next, run) + escaped(next);
    }).join("");
  }
  if (type.flags & TypeFlags.StringMapping) {
    const { symbol: { name }, type: inner } = type as ts.StringMappingType;
    const changed = /^(?:Upper|Cap)/.test(name)
      ? "(?!\\p{CWU})"
      : "(?!\\p{CWL})";
    return name.endsWith("case")
      ? sourceOf(program, inner, until, run + changed)
      : changed + sourceOf(program, inner, until, run);
  }
  const guard = run + (until === "" ? "" : `(?!${escaped(until)})`);
  return guard === "" ? ANY_TEXT : `(?:${guard}[\\s\\S])*`;
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
