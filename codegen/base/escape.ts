// Every piece of user text reaches generated code through this module.

import { dirname, isAbsolute, toFileUrl } from "@std/path";
import { relativePath } from "./paths.ts";

// Control and format characters, lone surrogates, and every space but U+0020:
// they end lines, reorder what a reader sees, or trip `deno lint`.
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|(?! )\p{Zs}/gu;
const SHORT_ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
};

// Letters that every JavaScript parser knows, whatever its Unicode version.
const SETTLED =
  "\\u0000-\\u052f\\u05d0-\\u05ea\\u0620-\\u0669\\u0904-\\u094d\\u0e01-\\u0e4e" +
  "\\u1e00-\\u1fff\\u3041-\\u3096\\u30a1-\\u30fa\\u30fc\\u4e00-\\u9fa5\\uac00-\\ud7a3";
const NAME_START = new RegExp(`^(?=[${SETTLED}])[\\p{ID_Start}$_]`, "u");
const NOT_NAME_PART = new RegExp(
  `(?:[^\\p{ID_Continue}$]|[^${SETTLED}])+`,
  "gu",
);

// Nearly all text is one of these, which is far quicker to see than the rules above.
const PLAIN_NAME = /^[A-Za-z_$][\w$]*$/;
const PLAIN_TEXT = /^[ !#-[\]-~]*$/;

const RESERVED = new Set(
  ("arguments await break case catch class const continue debugger default delete do else " +
    "enum eval export extends false finally for function if implements import in instanceof " +
    "interface let new null package private protected public return static super switch this " +
    "throw true try typeof undefined var void while with yield NaN Infinity")
    .split(" "),
);

/** A double-quoted string literal that evaluates to exactly this text. */
export function stringLiteral(text: string): string {
  if (PLAIN_TEXT.test(text)) return `"${text}"`;
  return `"${escapeInvisible(text.replace(/["\\]/g, "\\$&"))}"`;
}

/** Text to stand between the backticks and substitutions of a template literal. */
export function templateText(text: string): string {
  // A final `$` could meet a `{` that the caller appends.
  return escapeInvisible(text.replace(/[`\\]|\$(?=\{|$)/g, "\\$&"));
}

/** A number literal, with the sign of zero kept. */
export function numberLiteral(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** A literal for a JSON value, a bigint or `undefined`, on one line. */
export function valueLiteral(value: unknown): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "number") return numberLiteral(value);
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) return `[${value.map(valueLiteral).join(", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const members = Object.entries(value)
    .map(([key, member]) => `${propertyKey(key)}: ${valueLiteral(member)}`);
  return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}

/** Whether a name can follow a dot. Reserved words can. */
export function isPropertyName(name: string): boolean {
  return PLAIN_NAME.test(name) ||
    (NAME_START.test(name) && name.search(NOT_NAME_PART) < 0);
}

/** Whether a name can be a variable or a parameter. */
export function isIdentifier(name: string): boolean {
  return isPropertyName(name) && !RESERVED.has(name);
}

/** The name as one that can follow a dot: each run of other characters becomes `_`. */
export function toPropertyName(name: string): string {
  if (PLAIN_NAME.test(name)) return name;
  const joined = name.replace(NOT_NAME_PART, "_");
  return NAME_START.test(joined) ? joined : `_${joined}`;
}

/** The name as a variable that is not in `taken`, to which it is added. */
export function toIdentifier(
  name: string,
  taken: Set<string> = new Set(),
): string {
  const base = RESERVED.has(name) ? `${name}_` : toPropertyName(name);
  let free = base;
  for (let count = 2; taken.has(free); count++) free = `${base}${count}`;
  taken.add(free);
  return free;
}

/** A key in a type or an interface. */
export function typeKey(name: string): string {
  // A bare `new(...)` would declare a construct signature.
  return isPropertyName(name) && name !== "new" ? name : stringLiteral(name);
}

/** A key in an object literal. */
export function propertyKey(name: string): string {
  // Only the computed form makes `__proto__` an own property.
  return name === "__proto__" ? '["__proto__"]' : typeKey(name);
}

/** `.name`, or `["name"]` where a dot will not do. */
export function memberAccess(name: string): string {
  return isPropertyName(name) ? `.${name}` : `[${stringLiteral(name)}]`;
}

/** The lines of a doc comment, with a gap between paragraphs; none for no text. */
export function docComment(...paragraphs: (string | undefined)[]): string[] {
  const text = paragraphs.map((paragraph) => paragraph?.trim()).filter(Boolean)
    .join("\n\n");
  if (text === "") return [];
  const lines = text.split(/\r\n|[\r\n]/).map(commentText);
  if (lines.length === 1) return [`/** ${lines[0]} */`];
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

/** One line of text that ends no comment and reads as no tag, directive or example. */
export function commentText(text: string): string {
  return escapeInvisible(text.replaceAll("\t", " "))
    .replaceAll("*/", "*\\/")
    .replace(/(?<![\p{L}\p{N}])@/gu, "\\@")
    .replace(/`{3,}|~{3,}/g, (fence) => fence.replace(/./g, "\\$&"));
}

/** The quoted specifier by which the module at one path imports the one at another. */
export function importSpecifier(importer: string, imported: string): string {
  const relative = relativePath(dirname(importer), imported);
  // On Windows, no relative path leads to another drive.
  if (isAbsolute(relative)) return stringLiteral(toFileUrl(imported).href);
  // A specifier is a URL, in which these characters would mean something else.
  const path = relative.replace(
    /[%#?\\\t\r\n]/g,
    encodeURIComponent,
  );
  return stringLiteral(path.startsWith("../") ? path : `./${path}`);
}

/** The name as that of a Mermaid node which is not in `taken`, to which it is added. */
export function mermaidName(name: string, taken: Set<string>): string {
  // Mermaid's keywords, such as `end` and `click`, are all in lower case.
  const plain = name.replace(/\W+/g, "_");
  return toIdentifier(plain.charAt(0).toUpperCase() + plain.slice(1), taken);
}

/** A quoted label that Mermaid shows as it is: neither HTML, Markdown nor mathematics. */
export function mermaidLabel(text: string): string {
  const escaped = text.replace(
    /[^\p{L}\p{N} .-]/gu,
    (character) => `#${character.codePointAt(0)};`,
  );
  return `"${escaped}"`;
}

function escapeInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => {
    const hex = character.codePointAt(0)!.toString(16);
    return SHORT_ESCAPES[character] ??
      (hex.length > 4 ? `\\u{${hex}}` : `\\u${hex.padStart(4, "0")}`);
  });
}
