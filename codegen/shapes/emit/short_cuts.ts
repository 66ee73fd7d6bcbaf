// Short cuts for a small object of single values, such as a query or the
// settings. What they do not accept takes the general way, so they change no result.

import { propertyKey, stringLiteral } from "../../base/escape.ts";
import { block, indent, list } from "../../base/layout.ts";
import { isRequired } from "../../../resources/shapes/shape.ts";
import {
  alternativesOf,
  type Field,
  isUndefined,
  type Model,
  type ObjectModel,
} from "../model.ts";
import { checksOf, when } from "./conditions.ts";
import { isTested } from "./inlining.ts";
import type { Scope } from "./scope.ts";

const MAX_OBJECTS = 8;
const MAX_ALTERNATIVES = 8;

// Each function tests the constructor itself: a shared guard would see every layout, and be slow.
const AS_FIELDS = "const value = input as Record<string, unknown> | undefined;";

/** The short cuts of a module, each written once. */
export class ShortCuts {
  /** The lines of each function, by its name. */
  readonly functions = new Map<string, string[]>();
  readonly #scope: Scope;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /** The function that reads a model's input from text, if it can have one. */
  coercerOf(root: Model): string | undefined {
    // An object that may be missing could hide in keys such as `a.b`.
    const objects = objectsOf(
      root,
      (field) =>
        field.shape.kind === "object"
          ? isRequired(field)
          : readerOf(field) !== undefined,
    );
    return this.#add(
      objects,
      (model) => this.#scope.coercer(model),
      emitCoercer,
    );
  }

  /** The function that tells that a value fits a model, if it can have one. */
  testOf(root: Model): string | undefined {
    const objects = objectsOf(root, ({ shape, optional }) => {
      const members = alternativesOf(shape);
      return optional !== "exact" &&
        (shape.kind === "object" ||
          (members.length <= MAX_ALTERNATIVES && members.every(isTested)));
    });
    const runsNoCode = objects.every(({ construction, checks }) =>
      !construction && !checks
    );
    return this.#add(
      runsNoCode ? objects : [],
      (model) => this.#scope.quickTest(model),
      emitTest,
    );
  }

  #add(
    objects: readonly ObjectModel[],
    nameOf: (model: Model) => string,
    emit: (scope: Scope, model: ObjectModel) => string[],
  ): string | undefined {
    for (const model of objects) {
      if (!this.functions.has(nameOf(model))) {
        this.functions.set(nameOf(model), emit(this.#scope, model));
      }
    }
    return objects[0] && nameOf(objects[0]);
  }
}

/** An object and those within it, if they are few and each field passes a test. */
function objectsOf(
  root: Model,
  isSimple: (field: Field) => boolean,
): ObjectModel[] {
  const objects = root.kind === "object" ? [root] : [];
  for (const { fields, indexes, keepsInstances } of objects) {
    if (
      indexes || keepsInstances || fields.length === 0 ||
      objects.length > MAX_OBJECTS
    ) return [];
    for (const field of fields) {
      if (field.alias || field.key in Object.prototype || !isSimple(field)) {
        return [];
      }
      if (field.shape.kind === "object") objects.push(field.shape);
    }
  }
  return objects;
}

function emitTest(scope: Scope, model: ObjectModel): string[] {
  const terms = model.fields.flatMap((field) => {
    const item = `value[${stringLiteral(field.key)}]`;
    const alternatives = field.shape.kind === "object"
      ? [[`${scope.quickTest(field.shape)}(${item})`]]
      : alternativesOf(field.shape).filter((member) => !isUndefined(member))
        .map((member) =>
          checksOf(scope, member, item).map(({ passes }) => passes)
        );
    if (!isRequired(field)) alternatives.unshift([`${item} === undefined`]);
    if (alternatives.some((checks) => checks.length === 0)) return [];
    return alternatives.length === 1
      ? alternatives[0]
      : [`(${alternatives.map((checks) => checks.join(" && ")).join(" || ")})`];
  });
  const lines = ["value?.constructor === Object", ...terms]
    .map((term, index) => term + (index === terms.length ? ";" : " &&"));
  return block(
    `function ${scope.quickTest(model)}(input: unknown): boolean {`,
    [AS_FIELDS, `return ${lines[0]}`, ...indent(lines.slice(1))],
    "}",
  );
}

function emitCoercer(scope: Scope, model: ObjectModel): string[] {
  const read = (field: Field) => {
    const source = `value[${stringLiteral(field.key)}]`;
    if (field.shape.kind === "object") {
      return `${scope.coercer(field.shape)}(${source})`;
    }
    const kind = readerOf(field)!;
    const call = `${scope.use(kind)}(${source})`;
    return kind === "booleanOrSame" && isRequired(field)
      ? `${source} === undefined ? false : ${call}`
      : call;
  };
  const locals = new Set(["data", "input"]);
  return block(
    `function ${scope.coercer(model)}(input: unknown): unknown {`,
    [
      AS_FIELDS,
      "if (value?.constructor !== Object) return undefined;",
      ...list(
        "const data: Record<string, unknown> = {",
        model.fields.filter(isRequired).map((field) =>
          `${propertyKey(field.key)}: ${read(field)}`
        ),
        "};",
      ),
      ...model.fields.filter((field) => !isRequired(field)).flatMap((field) => {
        const name = scope.local(field.key, locals);
        return [
          `const ${name} = ${read(field)};`,
          ...when(
            [`${name} !== undefined`],
            "&&",
            `data[${stringLiteral(field.key)}] = ${name};`,
          ),
        ];
      }),
      "return data;",
    ],
    "}",
  );
}

function readerOf(
  { shape }: Field,
): "numberOrSame" | "booleanOrSame" | "textOrSame" | undefined {
  const members = alternativesOf(shape).filter((member) =>
    !isUndefined(member)
  );
  const kinds = new Set(
    members.map((member) =>
      member.kind === "literal" ? typeof member.value : member.kind
    ),
  );
  const [kind = ""] = kinds;
  if (kinds.size !== 1) return undefined;
  if (kind === "number") return "numberOrSame";
  if (members[0].kind === "boolean") return "booleanOrSame";
  return /^(?:string|date|bigint|temporal)$/.test(kind)
    ? "textOrSame"
    : undefined;
}
