// Compiles the parts of one text into an expression.

import {
  propertyKey,
  stringLiteral,
  templateText,
  valueLiteral,
} from "../../../base/escape.ts";
import { block } from "../../../base/layout.ts";
import {
  type Choice,
  type Composite,
  type Condition,
  type Formatted,
  type Link,
  type LinkArgument,
  literalOf,
  type Part,
  type Value,
} from "../parts.ts";

/** What the texts of one locale share. */
export interface Helpers {
  /** The name of each formatter or rule, by the code that makes it. */
  readonly names: Map<string, string>;
  usesCulture: boolean;
}

/** The function being written. */
interface Scope {
  readonly helpers: Helpers;
  /** The identifier of each parameter. */
  readonly identifiers: ReadonlyMap<string, string>;
  /** Takes the parameters that the code reads. */
  readonly used: Set<string>;
}

/** An expression of type `string`. */
export function emitParts(parts: readonly Part[], scope: Scope): string {
  const literal = literalOf(parts);
  if (literal !== undefined) return stringLiteral(literal);
  const filled = parts.filter((part) => part !== "");
  const pieces = filled.map((part) =>
    typeof part === "string" ? templateText(part) : emitPart(part, scope)
  );
  if (filled.length === 1 && !mayBeNoText(filled[0])) return pieces[0];
  const template = filled.map((part, index) =>
    typeof part === "string" ? pieces[index] : enclose(
      "${",
      mayBeNoText(part) ? `${pieces[index]} ?? ""` : pieces[index],
      "}",
    )
  );
  return `\`${template.join("")}\``;
}

function mayBeNoText(part: Part): boolean {
  return typeof part !== "string" &&
    (part.type === "argument" ||
      part.type === "format" && part.format === "own");
}

function emitPart(part: Exclude<Part, string>, scope: Scope): string {
  if (part.type === "choice") return emitChoice(part, scope);
  if (part.type === "composite") return emitComposite(part, scope);
  return emitValue(part, scope);
}

function emitValue(value: Value, scope: Scope): string {
  if (value.type === "argument") return read(value.name, scope);
  return value.type === "link"
    ? emitLink(value, scope)
    : emitFormatted(value, scope);
}

function emitComposite(
  { name, format, alignment = 0 }: Composite,
  scope: Scope,
): string {
  const value = read(name, scope);
  const text = format === undefined
    ? call(scope, "text", [value])
    : call(scope, "format", [value, stringLiteral(format)]);
  if (alignment === 0) return text;
  return `${text}.pad${alignment > 0 ? "Start" : "End"}(${
    Math.abs(alignment)
  })`;
}

function emitFormatted(
  { format, own, input, options, variables = new Map(), offset }: Formatted,
  scope: Scope,
): string {
  const value = shifted(emitValue(input, scope), offset);
  if (variables.size === 0) {
    return `${
      helper(scope, format, own ? [own, options] : [options])
    }(${value})`;
  }
  const all = objectCode([
    ...Object.entries(options).map((
      [name, each],
    ): Member => [name, valueLiteral(each)]),
    ...[...variables].map((
      [name, each],
    ): Member => [name, read(each.name, scope)]),
  ]);
  return `${call(scope, format, [all])}(${value})`;
}

function emitLink({ key, args, locale }: Link, scope: Scope): string {
  const codeOf = (arg: LinkArgument) =>
    arg.type === "argument"
      ? read(arg.name, scope)
      : arg.type === "text"
      ? emitParts(arg.parts, scope)
      : valueLiteral(arg.value);
  const handedOn = literalOf(key) === undefined ? scope.identifiers.keys() : [];
  const members = new Map([
    ...[...handedOn].map((name): Member => [name, read(name, scope)]),
    ...[...args].map(([name, arg]): Member => [name, codeOf(arg)]),
  ]);
  return call(scope, "link", [
    emitParts(key, scope),
    ...members.size > 0 || locale ? [objectCode([...members])] : [],
    ...locale ? [stringLiteral(locale)] : [],
  ]);
}

function emitChoice({ cases, otherwise = [] }: Choice, scope: Scope): string {
  function bodyOf(parts: readonly Part[]): string {
    const code = emitParts(parts, scope);
    return code.includes("\n") ? enclose("(", code, ")") : code;
  }

  const tests = cases.map(({ when, parts }, index) => {
    const test = when.map((each) => emitCondition(each, scope)).join(" && ");
    return parts === cases[index + 1]?.parts
      ? `${test} || `
      : `${test} ? ${bodyOf(parts)}\n: `;
  });
  return tests.join("") + bodyOf(otherwise);
}

function emitCondition(condition: Condition, scope: Scope): string {
  const value = read(condition.name, scope);
  const expected = valueLiteral(condition.value);
  switch (condition.test) {
    case "text":
      return `String(${value}) === ${expected}`;
    case "number":
      return `Number(${value}) === ${expected}`;
    case "same":
      return `${value} === ${expected}`;
    case "category": {
      const { language, rules, offset } = condition;
      const category = helper(scope, "plural", [language, rules]);
      return `${category}(${shifted(value, offset)}) === ${expected}`;
    }
    case "form": {
      const form = helper(scope, "form", [condition.language, condition.forms]);
      return `${form}(${value}) === ${expected}`;
    }
  }
}

type Member = [name: string, code: string];

function objectCode(members: readonly Member[]): string {
  const code = members.map(([name, value]) =>
    name === value ? name : `${propertyKey(name)}: ${value}`
  );
  return code.length === 0 ? "{}" : `{ ${code.join(", ")} }`;
}

function read(name: string, { identifiers, used }: Scope): string {
  used.add(name);
  return identifiers.get(name)!;
}

function shifted(value: string, offset: number | undefined): string {
  return offset ? `Number(${value}) - ${offset}` : value;
}

/** Code between brackets, indented on lines of its own where it has several. */
function enclose(open: string, code: string, close: string): string {
  const lines = code.split("\n");
  return lines.length === 1
    ? open + code + close
    : block(open, lines, close).join("\n");
}

function call({ helpers }: Scope, method: string, args: string[]): string {
  helpers.usesCulture = true;
  return `culture.${method}(${args.join(", ")})`;
}

/** Names the result of a call that all texts of the locale share. */
function helper(scope: Scope, method: string, args: unknown[]): string {
  const { names } = scope.helpers;
  const code = call(scope, method, args.map(valueLiteral));
  if (!names.has(code)) names.set(code, `$${method}${names.size + 1}`);
  return names.get(code)!;
}
