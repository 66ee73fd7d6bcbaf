import { needsDictionary } from "../../../resources/shapes/layout.ts";
import { isRequired } from "../../../resources/shapes/shape.ts";
import {
  memberAccess,
  propertyKey,
  stringLiteral,
  valueLiteral,
} from "../../base/escape.ts";
import { block, list } from "../../base/layout.ts";
import { type Field, type ObjectModel, propertyOf } from "../model.ts";
import { castOf } from "./casts.ts";
import { holds, REFUSE, refuseUnless, when } from "./conditions.ts";
import { declaredKeys, ifOnlyKeys } from "./keys.ts";
import type { Scope } from "./scope.ts";
import { takePart } from "./steps.ts";

type Names = ReadonlyMap<string, string>;

/** The body of an object's builder. Every field is checked before anything is made. */
export function objectBody(scope: Scope, model: ObjectModel): string[] {
  const locals = new Set<string>();
  const names = new Map(
    model.fields.map((
      { key, alias },
    ) => [key, scope.local(alias ?? key, locals)]),
  );
  const guard = needsDictionary(model)
    ? scope.use("isDictionary")
    : scope.guard("isObject");
  const [made, additions] = model.construction
    ? instanceParts(scope, model, names)
    : literalParts(scope, model, names);
  return [
    ...model.keepsInstances
      ? [`if (value instanceof ${scope.className(model)}) return value;`]
      : [],
    ...refuseUnless([holds(`${guard}(value, depth)`)]),
    ...model.fields.flatMap((field) =>
      takeField(
        scope,
        field,
        names.get(field.key)!,
        model.construction !== undefined,
      )
    ),
    ...model.indexes ? [] : ifOnlyKeys(
      scope,
      model,
      `mode & ${scope.guard("STRICT")} && !`,
      REFUSE,
    ),
    ...resultLines(scope, model, made, additions),
  ];
}

/** Makes the result, unless the run is dry and no constructor has a say. */
function resultLines(
  scope: Scope,
  model: ObjectModel,
  { open, items, close }: Made,
  additions: string[],
): string[] {
  const make = (start: string) => list(start + open, items, `${close};`);
  const finish = (type: string, rest: string[]) =>
    rest.length === 0
      ? make("return ")
      : [...make(`const result${type} = `), ...rest, "return result;"];
  if (model.construction) {
    return finish("", [...additions, ...indexLines(scope, model)]);
  }
  const isDry = `mode & ${scope.guard("DRY")}`;
  const type = ": Record<string, unknown>";
  if (!model.indexes) {
    return [`if (${isDry}) return value;`, ...finish(type, additions)];
  }
  return [
    ...make(`const result${type} | null = ${isDry} ? null : `),
    ...additions.length > 0 ? block("if (result) {", additions, "}") : [],
    ...indexLines(scope, model),
    "return result ?? value;",
  ];
}

/** The expression that reads a key of `value`. What every object inherits is no data. */
export function readKey(scope: Scope, key: string): string {
  return key in Object.prototype
    ? `${scope.use("ownValue")}(value, ${stringLiteral(key)})`
    : `value[${stringLiteral(key)}]`;
}

export function hasKey(key: string): string {
  return key in Object.prototype
    ? `Object.hasOwn(value, ${stringLiteral(key)})`
    : `${stringLiteral(key)} in value`;
}

function takeField(
  scope: Scope,
  field: Field,
  name: string,
  isUsed: boolean,
): string[] {
  const { key, alias, shape: model } = field;
  const read = alias === undefined
    ? readKey(scope, key)
    : `${readKey(scope, key)} === undefined ? ${readKey(scope, alias)} : ${
      readKey(scope, key)
    }`;
  if (field.default !== undefined) {
    const fallback = `${name} = ${valueLiteral(field.default)}`;
    const source = (keyword: string) =>
      `${keyword} [${fallback}]: unknown[] = [${read}];`;
    const destructured = (keyword: string) =>
      `${keyword} { ${
        key === name ? "" : `${propertyKey(key)}: `
      }${fallback} } = value;`;
    return takePart(scope, {
      model,
      name,
      source: key in Object.prototype || alias ? source : destructured,
      isUsed,
    });
  }
  const lines = takePart(scope, {
    model,
    name,
    source: read,
    isOptional: !isRequired(field),
    isUsed,
  });
  return field.optional === "exact"
    ? [...lines, ...when([`${name} === undefined`, hasKey(key)], "&&", REFUSE)]
    : lines;
}

interface Made {
  readonly open: string;
  readonly items: string[];
  readonly close: string;
}

function isAlwaysSet(field: Field): boolean {
  return !field.optional || field.isAlwaysSet || field.default !== undefined;
}

function member(key: string, name: string): string {
  return key === name && key !== "__proto__"
    ? name
    : `${propertyKey(key)}: ${name}`;
}

function literalParts(
  scope: Scope,
  { fields }: ObjectModel,
  names: Names,
): [Made, string[]] {
  const items = fields.filter(isAlwaysSet).map((field) =>
    member(propertyOf(field), names.get(field.key)!)
  );
  const additions = fields.filter((field) => !isAlwaysSet(field)).flatMap(
    (field) => {
      const [key, name] = [propertyOf(field), names.get(field.key)!];
      return when(
        [
          `${name} !== undefined`,
          ...field.optional === "exact" ? [] : [hasKey(field.key)],
        ],
        "||",
        key === "__proto__"
          ? setOwn(scope, stringLiteral(key), name)
          : `result[${stringLiteral(key)}] = ${name};`,
      );
    },
  );
  return [{ open: "{", items, close: "}" }, additions];
}

function instanceParts(
  scope: Scope,
  model: ObjectModel,
  names: Names,
): [Made, string[]] {
  const { arguments: given, isPublic } = model.construction!;
  const type = scope.className(model);
  const typed = (field: Field, use: "argument" | "assignment") =>
    names.get(field.key) + castOf(scope, model, field, use);
  const isReflected = !isPublic || given.some(({ form }) => form === "rest");
  const items = given.map(({ form, fields }) => {
    if (form === "destructured") {
      const members = fields.map((field) => {
        const written = member(propertyOf(field), names.get(field.key)!);
        return isAlwaysSet(field)
          ? written
          : `...(${names.get(field.key)} === undefined ? {} : { ${written} })`;
      });
      return `{ ${members.join(", ")} } as never`;
    }
    if (fields.length === 0) return "undefined";
    const name = names.get(fields[0].key)!;
    return form === "rest"
      ? `...(${name} as unknown[])`
      : isReflected
      ? name
      : typed(fields[0], "argument");
  });

  const passed = new Set(
    given.flatMap(({ fields }) => fields.map(({ key }) => key)),
  );
  const additions = model.fields.filter(({ key }) => !passed.has(key)).flatMap(
    (field) => {
      const name = names.get(field.key)!;
      const key = propertyOf(field);
      const assignment = field.isReadonly || key === "__proto__"
        ? setOwn(scope, stringLiteral(key), name)
        : `result${memberAccess(key)} = ${typed(field, "assignment")};`;
      return isAlwaysSet(field)
        ? [assignment]
        : when([`${name} !== undefined`], "&&", assignment);
    },
  );
  return [
    isReflected
      ? { open: `Reflect.construct(${type}, [`, items, close: "])" }
      : { open: `new ${type}(`, items, close: ")" },
    additions,
  ];
}

function indexLines(scope: Scope, model: ObjectModel): string[] {
  const { indexes } = model;
  if (!indexes) return [];
  const isUsed = model.construction !== undefined;
  const known = declaredKeys(model).map((key) => `key === ${key}`);
  const branches = indexes.flatMap(({ pattern, shape }, position) => {
    const lines = [
      ...takePart(scope, {
        model: shape,
        name: "item",
        source: "value[key]",
        isUsed,
      }),
      `${isUsed ? "" : "if (result) "}${setOwn(scope, "key", "item")}`,
    ];
    if (pattern) {
      return when(
        [`${scope.pattern(pattern)}.test(key)`],
        "&&",
        [...lines, "continue;"],
      );
    }
    // Of several signatures for every key, as brands can make, the first holds.
    return indexes.findIndex((index) => !index.pattern) === position
      ? lines
      : [];
  });
  return block("for (const key of Object.keys(value)) {", [
    ...known.length > 0 ? when(known, "||", "continue;") : [],
    ...branches,
    ...indexes.every(({ pattern }) => pattern)
      ? [`if (mode & ${scope.guard("STRICT")}) ${REFUSE}`]
      : [],
  ], "}");
}

function setOwn(scope: Scope, key: string, name: string): string {
  return `${scope.use("setOwnValue")}(result, ${key}, ${name});`;
}
