// The public side of the strings: their types, and the object that follows `setLocale`.

import {
  docComment,
  memberAccess,
  propertyKey,
  stringLiteral,
  toIdentifier,
  typeKey,
} from "../../../base/escape.ts";
import { block, indent, list } from "../../../base/layout.ts";
import type { CheckedString, StringGroup } from "../model.ts";
import { type ArgumentKind, isIndex, type Use } from "../parts.ts";

const TYPES: Record<ArgumentKind, readonly string[]> = {
  unknown: ["unknown"],
  any: ["TextArgument"],
  numberOrDate: ["number", "bigint", "DateArgument"],
  number: ["number", "bigint"],
  date: ["DateArgument"],
  list: ["readonly string[]"],
  flag: ["boolean"],
};

// What the bodies of generated functions refer to, and no parameter may hide.
const IN_SCOPE = ["stringCatalog", "culture", "Number", "String"];

// `deno lint` objects to calling these after a dot.
const PROTOTYPE_METHODS = [
  "hasOwnProperty",
  "isPrototypeOf",
  "propertyIsEnumerable",
];

/** Whether a text takes its arguments by name too. */
export function takesNames(parameters: readonly Use[]): boolean {
  return parameters.some(({ name }) => !isIndex(name));
}

/** The types that the signatures import. */
export function typesOf(strings: readonly CheckedString[]): string[] {
  const used = new Set(strings.flatMap(({ parameters }) => [
    ...parameters.flatMap(({ kind }) => TYPES[kind]),
    takesBoth(parameters) && "TextFunction",
  ]));
  return ["DateArgument", "TextArgument", "TextFunction"]
    .filter((name) => used.has(name));
}

/** The parameters' names in code. They are added to `taken`. */
export function identifiersOf(
  parameters: readonly Use[],
  taken: Set<string> = new Set(),
): string[] {
  for (const name of IN_SCOPE) taken.add(name);
  // A `$` starts the names of a table's helpers.
  return parameters.map(({ name }) =>
    toIdentifier(
      isIndex(name) ? `arg${name}` : name.replaceAll("$", "_"),
      taken,
    )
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
    return [...docComment(comment, `"${text}"`), ...emitType(head, parameters)];
  });
}

/** Members that ask `source` on each use. Each has code of its own, which engines inline. */
export function emitLiveMembers(
  group: StringGroup,
  source: string,
  isWanted: (string: CheckedString) => boolean = () => true,
): string[] {
  return [...group].flatMap(([name, member]) => {
    const target = source +
      (PROTOTYPE_METHODS.includes(name)
        ? `[${stringLiteral(name)}]`
        : memberAccess(name));
    const key = propertyKey(name);
    if (member instanceof Map) {
      const members = emitLiveMembers(member, target, isWanted);
      return members.length === 0 ? [] : block(`${key}: {`, members, "},");
    }
    if (!isWanted(member)) return [];
    const { parameters } = member;
    if (parameters.length === 0) {
      return block(`get ${key}() {`, [`return ${target};`], "},");
    }
    if (takesNames(parameters) && !takesBoth(parameters)) {
      return arrowMember(name, ["args"], `${target}(args)`);
    }
    const declared = identifiersOf(parameters);
    // The first may hold all by name, which no one signature admits.
    const passed = takesBoth(parameters)
      ? declared.map((identifier) => `${identifier} as never`)
      : declared;
    const typed = takesBoth(parameters)
      ? declared.map((identifier) => `${identifier}?: unknown`)
      : declared;
    return arrowMember(name, typed, `${target}(${passed.join(", ")})`);
  });
}

/** In order, an object for a format of the app's own would pass for all arguments. */
export function takesBoth(parameters: readonly Use[]): boolean {
  return takesNames(parameters) && parameters[0].kind !== "unknown";
}

function emitType(head: string, parameters: readonly Use[]): string[] {
  if (parameters.length === 0) return [`${head} string;`];
  const identifiers = identifiersOf(parameters);
  const required = parameters.findLastIndex(({ isOptional }) => !isOptional) +
    1;
  const inOrder = parameters.map(({ kind }, index) =>
    `${identifiers[index]}${index < required ? "" : "?"}: ${typeOf(kind)}`
  );
  if (!takesNames(parameters)) {
    return list(`${head} (`, inOrder, ") => string;");
  }
  const byName = objectType(parameters);
  if (!takesBoth(parameters)) return [`${head} (args: ${byName}) => string;`];
  const types = [`${byName},`, `[${inOrder.join(", ")}]`];
  return block(`${head} TextFunction<`, types, ">;");
}

/** The arguments by name. `user.name` is the `name` of a `user`, unless that is one too. */
function objectType(parameters: readonly Use[]): string {
  const names = new Set(parameters.map(({ name }) => name));
  const groups = Map.groupBy(parameters, ({ name }) => {
    const [first] = name.split(".");
    return names.has(first) ? name : first;
  });
  const members = [...groups].map(([key, uses]) => {
    const isOptional = uses.every((use) => use.isOptional);
    const type = uses[0].name === key ? typeOf(uses[0].kind) : objectType(
      uses.map((use) => ({ ...use, name: use.name.slice(key.length + 1) })),
    );
    return `${typeKey(key)}${isOptional ? "?" : ""}: ${type}`;
  });
  return `{ ${members.join("; ")} }`;
}

function typeOf(kind: ArgumentKind): string {
  return TYPES[kind].join(" | ");
}
