// The public side of the strings: their types, and the object that follows `setLocale`.

import {
  docComment,
  memberAccess,
  propertyKey,
  stringLiteral,
  toIdentifier,
  typeKey,
} from "../../base/escape.ts";
import { block, indent, list } from "../../base/layout.ts";
import {
  type ArgumentKind,
  type CheckedString,
  isIndex,
  type Parameter,
  type StringGroup,
} from "./model.ts";

const TYPES: Record<ArgumentKind, readonly string[]> = {
  any: ["TextArgument"],
  numberOrDate: ["number", "bigint", "DateArgument"],
  number: ["number", "bigint"],
  date: ["DateArgument"],
};

// What the bodies of generated functions refer to, and no parameter may hide.
const IN_SCOPE = ["stringCatalog", "culture", "Number", "String"];

// `deno lint` objects to calling these after a dot.
const PROTOTYPE_METHODS = [
  "hasOwnProperty",
  "isPrototypeOf",
  "propertyIsEnumerable",
];

/** The types that the signatures import. */
export function typesOf(strings: readonly CheckedString[]): string[] {
  const used = new Set(
    strings.flatMap(({ parameters }) =>
      parameters.flatMap(({ kind }) => TYPES[kind])
    ),
  );
  return ["DateArgument", "TextArgument"].filter((name) => used.has(name));
}

/** The parameters' names in code. They are added to `taken`. */
export function identifiersOf(
  parameters: readonly Parameter[],
  taken: Set<string> = new Set(),
): string[] {
  for (const name of IN_SCOPE) taken.add(name);
  return parameters.map(({ name }) =>
    toIdentifier(isIndex(name) ? `arg${name}` : name, taken)
  );
}

/** A member of an object literal that is an arrow function, with a long body below. */
export function arrowMember(
  name: string,
  parameters: readonly string[],
  body: string,
): string[] {
  const head = `${propertyKey(name)}: (${parameters.join(", ")}) =>`;
  return head.length + body.length < 72 && !body.includes("\n")
    ? [`${head} ${body},`]
    : [head, ...indent(`${body},`.split("\n"))];
}

/** The members of a group's type, with their doc comments. */
export function emitTypeMembers(group: StringGroup): string[] {
  return [...group].flatMap(([name, member]) => {
    const head = `readonly ${typeKey(name)}:`;
    if (member instanceof Map) {
      return block(`${head} {`, emitTypeMembers(member), "};");
    }
    const { neutral: { comment, text }, parameters } = member;
    const identifiers = identifiersOf(parameters);
    const typed = parameters.map(({ kind, isOptional }, index) =>
      `${identifiers[index]}${isOptional ? "?" : ""}: ${
        TYPES[kind].join(" | ")
      }`
    );
    return [
      ...docComment(comment, `"${text}"`),
      ...typed.length === 0
        ? [`${head} string;`]
        : list(`${head} (`, typed, ") => string;"),
    ];
  });
}

/** Members that ask `source` on each use. Each has code of its own, which engines inline. */
export function emitLiveMembers(group: StringGroup, source: string): string[] {
  return [...group].flatMap(([name, member]) => {
    const target = source +
      (PROTOTYPE_METHODS.includes(name)
        ? `[${stringLiteral(name)}]`
        : memberAccess(name));
    const key = propertyKey(name);
    if (member instanceof Map) {
      return block(`${key}: {`, emitLiveMembers(member, target), "},");
    }
    const identifiers = identifiersOf(member.parameters);
    return identifiers.length === 0
      ? block(`get ${key}() {`, [`return ${target};`], "},")
      : arrowMember(name, identifiers, `${target}(${identifiers.join(", ")})`);
  });
}
