// Compiles one locale's texts into literals and functions.

import {
  propertyKey,
  stringLiteral,
  templateText,
  toIdentifier,
  valueLiteral,
} from "../../base/escape.ts";
import { block } from "../../base/layout.ts";
import { arrowMember, identifiersOf } from "./emit_members.ts";
import {
  type Branches,
  type CheckedString,
  type ParsedText,
  type Part,
  type Placeholder,
  placeholdersOf,
  type StringGroup,
} from "./model.ts";

/** The language of the module that the code goes into. */
export type Syntax = "typescript" | "javascript";

/** Which texts to write, and how. */
interface Texts {
  /** The language of the texts, whose plural rules apply. */
  readonly locale: string;
  readonly syntax: Syntax;
  readonly textOf: (string: CheckedString) => ParsedText | undefined;
}

/** What the texts of one locale share. */
interface Table extends Texts {
  /** The name of each `Intl` helper, by the code that makes it. */
  readonly helpers: Map<string, string>;
  usesCulture: boolean;
}

/** The table and the parameters of the function being written. */
interface Scope {
  readonly table: Table;
  readonly identifiers: ReadonlyMap<string, string>;
}

/** A member that is a function, so that only the locales in use are ever built. */
export function emitTexts(
  key: string,
  root: StringGroup,
  texts: Texts,
): string[] {
  const table = { ...texts, helpers: new Map(), usesCulture: false };
  const members = emitGroup(root, table);
  const head = `${key}: (${table.usesCulture ? "culture" : ""}) =>`;
  if (table.helpers.size === 0) return block(`${head} ({`, members, "}),");
  return block(`${head} {`, [
    ...[...table.helpers].map(([code, name]) => `const ${name} = ${code};`),
    ...block("return {", members, "};"),
  ], "},");
}

function emitGroup(group: StringGroup, table: Table): string[] {
  return [...group].flatMap(([name, member]) => {
    if (member instanceof Map) {
      const members = emitGroup(member, table);
      return members.length === 0
        ? []
        : block(`${propertyKey(name)}: {`, members, "},");
    }
    const text = table.textOf(member);
    return text ? emitString(name, member, text.parts, table) : [];
  });
}

function emitString(
  name: string,
  { parameters }: CheckedString,
  parts: readonly Part[],
  table: Table,
): string[] {
  // A choice with only `other` never looks at its argument.
  const used = new Set(
    placeholdersOf(parts)
      .filter((part) => !("branches" in part) || part.branches.size > 1)
      .map(({ name }) => name),
  );
  const taken = new Set<string>();
  const declared = identifiersOf(parameters, taken).map((identifier, index) =>
    used.has(parameters[index].name)
      ? identifier
      : toIdentifier(`_${identifier}`, taken)
  );
  const identifiers = new Map(
    parameters.map(({ name }, index) => [name, declared[index]]),
  );
  const body = emitParts(parts, { table, identifiers });
  if (parameters.length === 0) return [`${propertyKey(name)}: ${body},`];
  const count = parameters.findLastIndex(({ name }) => used.has(name)) + 1;
  const type = table.syntax === "typescript" ? ": unknown" : "";
  const typed = declared.slice(0, count).map((name) => name + type);
  return arrowMember(name, typed, body);
}

function emitParts(parts: readonly Part[], scope: Scope): string {
  const filled = parts.filter((part) => part !== "");
  if (filled.every((part) => typeof part === "string")) {
    return stringLiteral(filled.join(""));
  }
  if (filled.length === 1) {
    return emitPlaceholder(filled[0] as Placeholder, scope);
  }
  const pieces = filled.map((part) =>
    typeof part === "string"
      ? templateText(part)
      : enclose("${", emitPlaceholder(part, scope), "}")
  );
  return `\`${pieces.join("")}\``;
}

function emitPlaceholder(part: Placeholder, scope: Scope): string {
  const { table } = scope;
  const value = scope.identifiers.get(part.name);
  if (part.type === "select") {
    return emitChoice(
      part.branches,
      (selector) => `String(${value}) === ${stringLiteral(selector)}`,
      scope,
    );
  }
  if (part.type === "composite") {
    table.usesCulture = true;
    const { format, alignment = 0 } = part;
    const text = format === undefined
      ? `culture.text(${value})`
      : `culture.format(${value}, ${stringLiteral(format)})`;
    if (alignment === 0) return text;
    return `${text}.pad${alignment > 0 ? "Start" : "End"}(${
      Math.abs(alignment)
    })`;
  }
  const shifted = part.offset ? `Number(${value}) - ${part.offset}` : value;
  if (part.type !== "plural") {
    return `${helper(table, part.type, [part.options])}(${shifted})`;
  }
  return emitChoice(
    part.branches,
    (selector) =>
      selector.startsWith("=")
        ? `Number(${value}) === ${Number(selector.slice(1))}`
        : `${
          helper(table, "plural", [table.locale, part.rules])
        }(${shifted}) === ${stringLiteral(selector)}`,
    scope,
  );
}

function emitChoice(
  branches: Branches,
  testFor: (selector: string) => string,
  scope: Scope,
): string {
  function bodyOf(selector: string): string {
    const code = emitParts(branches.get(selector)!, scope);
    return code.includes("\n") ? enclose("(", code, ")") : code;
  }

  const isExact = (selector: string) => Number(selector.startsWith("="));
  const cases = [...branches.keys()].filter((selector) => selector !== "other")
    .sort((left, right) => isExact(right) - isExact(left))
    .map((selector) => `${testFor(selector)} ? ${bodyOf(selector)}`);
  return [...cases, bodyOf("other")].join("\n: ");
}

/** Code between brackets, indented on lines of its own where it has several. */
function enclose(open: string, code: string, close: string): string {
  const lines = code.split("\n");
  return lines.length === 1
    ? open + code + close
    : block(open, lines, close).join("\n");
}

/** Names the result of a call that all texts of the locale share. */
function helper(table: Table, method: string, args: unknown[]): string {
  const { helpers } = table;
  table.usesCulture = true;
  const code = `culture.${method}(${args.map(valueLiteral).join(", ")})`;
  // No placeholder's name can hold a `$`, so no parameter hides this one.
  if (!helpers.has(code)) helpers.set(code, `$${method}${helpers.size + 1}`);
  return helpers.get(code)!;
}
