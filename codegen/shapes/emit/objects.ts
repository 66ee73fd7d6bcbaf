import { needsDictionary } from "../../../resources/shapes/expectations.ts";
import { isRequired } from "../../../resources/shapes/shape.ts";
import {
  memberAccess,
  propertyKey,
  stringLiteral,
  valueLiteral,
} from "../../base/escape.ts";
import { block, list } from "../../base/layout.ts";
import {
  alternativesOf,
  type Field,
  isUndefined,
  type ObjectModel,
} from "../model.ts";
import { castOf } from "./casts.ts";
import { holds, REFUSE, refuseUnless, when } from "./conditions.ts";
import type { Scope } from "./scope.ts";
import { takePart } from "./steps.ts";

type Names = ReadonlyMap<string, string>;

/** The body of an object's builder. Every field is checked before anything is made. */
export function objectBody(scope: Scope, model: ObjectModel): string[] {
  const locals = new Set<string>();
  const names = new Map(
    model.fields.map(({ key }) => [key, scope.local(key, locals)]),
  );
  const guard = needsDictionary(model)
    ? scope.use("isDictionary")
    : !scope.guarded.has(model) && scope.guard("isObject");
  const [made, additions] = model.construction
    ? instanceParts(scope, model, names)
    : literalParts(scope, model, names);
  additions.push(...indexLines(scope, model));
  const annotation = model.construction ? "" : ": Record<string, unknown>";
  const start = additions.length === 0
    ? "return "
    : `const result${annotation} = `;
  return [
    ...refuseUnless(guard ? [holds(`${guard}(value, depth)`)] : []),
    ...model.fields.flatMap((field) =>
      takeField(scope, field, names.get(field.key)!)
    ),
    ...list(start + made.open, made.items, `${made.close};`),
    ...additions.length === 0 ? [] : [...additions, "return result;"],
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

export function acceptsUndefined({ shape }: Field): boolean {
  return alternativesOf(shape).some((member) =>
    member.kind === "unknown" || isUndefined(member)
  );
}

function takeField(scope: Scope, field: Field, name: string): string[] {
  const { key, shape: model } = field;
  if (field.default !== undefined) {
    const fallback = `${name} = ${valueLiteral(field.default)}`;
    const source = (keyword: string) =>
      `${keyword} [${fallback}]: unknown[] = [${readKey(scope, key)}];`;
    const destructured = (keyword: string) =>
      `${keyword} { ${
        key === name ? "" : `${propertyKey(key)}: `
      }${fallback} } = value;`;
    return takePart(scope, {
      model,
      name,
      source: key in Object.prototype ? source : destructured,
    });
  }
  const lines = takePart(scope, {
    model,
    name,
    source: readKey(scope, key),
    isOptional: !isRequired(field),
  });
  const misplaced = field.optional === "exact"
    ? hasKey(key)
    : isRequired(field) && acceptsUndefined(field) && `!(${hasKey(key)})`;
  return misplaced
    ? [...lines, ...when([`${name} === undefined`, misplaced], "&&", REFUSE)]
    : lines;
}

interface Made {
  readonly open: string;
  readonly items: string[];
  readonly close: string;
}

function isAlwaysSet(field: Field): boolean {
  return !field.optional || field.default !== undefined;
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
  const items = fields.filter(isAlwaysSet).map(({ key }) =>
    member(key, names.get(key)!)
  );
  const additions = fields.filter((field) => !isAlwaysSet(field)).flatMap(
    ({ key, optional }) => {
      const name = names.get(key)!;
      return when(
        [`${name} !== undefined`, ...optional === "exact" ? [] : [hasKey(key)]],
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
        const written = member(field.key, names.get(field.key)!);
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
      const assignment = field.isReadonly || field.key === "__proto__"
        ? setOwn(scope, stringLiteral(field.key), name)
        : `result${memberAccess(field.key)} = ${typed(field, "assignment")};`;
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

function indexLines(
  scope: Scope,
  { fields, indexes, ignored = [] }: ObjectModel,
): string[] {
  if (!indexes) return [];
  const known = [...fields.map(({ key }) => key), ...ignored].map((key) =>
    `key === ${stringLiteral(key)}`
  );
  const branches = indexes.flatMap(({ pattern, shape }, position) => {
    const lines = [
      ...takePart(scope, { model: shape, name: "item", source: "value[key]" }),
      setOwn(scope, "key", "item"),
    ];
    const isLast = position === indexes.length - 1;
    if (pattern) {
      return when(
        [`${scope.pattern(pattern)}.test(key)`],
        "&&",
        isLast ? lines : [...lines, "continue;"],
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
  ], "}");
}

function setOwn(scope: Scope, key: string, name: string): string {
  return `${scope.use("setOwnValue")}(result, ${key}, ${name});`;
}
