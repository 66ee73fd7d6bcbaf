// The slow path: a function for each type that gives its run-time `Shape`.

import { valueLiteral } from "../../base/escape.ts";
import { classOf, type Model, objectOf, propertyOf } from "../model.ts";
import { hasFunctions } from "./inlining.ts";
import type { Scope } from "./scope.ts";
import { kindNameOf } from "./vocabulary.ts";

/** Code as it stands, an array, or an object whose absent members are left out. */
type Code = string | Code[] | { [key: string]: Code | undefined };

const LINE_WIDTH = 80;

/** The key of an object that is spread into another. */
const SPREAD = "...";

/** The function that describes a model. */
export function emitDescriber(scope: Scope, model: Model): string[] {
  const code = membersOf(scope, model);
  code.build = scope.builder(model);
  if (model.checks) code.buildUnchecked = scope.uncheckedBuilder(model);
  const lines = [
    `function ${scope.describer(model)}(): ${scope.use("Shape")} {`,
  ];
  layOut(lines, pieceOf(code), "  ", "return ", ";");
  lines.push("}");
  return lines;
}

function literal(value: unknown): string | undefined {
  return value === undefined ? undefined : valueLiteral(value);
}

function membersOf(
  scope: Scope,
  model: Model,
): Record<string, Code | undefined> {
  const { kind, name, description, min, max } = model;
  const start = kindNameOf(kind);
  return {
    [SPREAD]: start && scope.use(start),
    kind: start ? undefined : `"${kind}"`,
    name: literal(name),
    description: literal(description),
    type: classOf(model) && scope.className(model),
    min: literal(min),
    max: literal(max),
    above: literal(model.above),
    below: literal(model.below),
    steps: literal(model.steps),
    limits: hasLimits(model) ? scope.use("constrained") : undefined,
    ...detailsOf(scope, model),
    checks: model.checks?.map((check) => ({
      name: literal(check.name),
      test: scope.test(check),
      path: check.path && valueLiteral(dataPathOf(model, check.path)),
    })),
  };
}

function hasLimits(model: Model): boolean {
  const { min, max, above, below, steps, checks } = model;
  const own = model.kind === "string"
    ? min ?? max ?? model.patterns ?? model.formats
    : model.kind === "number"
    ? min ?? max ?? above ?? below ?? steps
    : undefined;
  return (checks ?? own) !== undefined;
}

/** A path of members' names as one of keys in the data. */
function dataPathOf(start: Model, path: readonly string[]): string[] {
  let model: Model | undefined = start;
  return path.map((name) => {
    const field = (model && objectOf(model))?.fields.find((each) =>
      propertyOf(each) === name
    );
    model = field?.shape;
    return field?.key ?? name;
  });
}

function detailsOf(
  scope: Scope,
  model: Model,
): Record<string, Code | undefined> {
  const refer = (part: Model): Code =>
    hasFunctions(part) ? scope.describer(part) : membersOf(scope, part);
  switch (model.kind) {
    case "literal":
      return { value: valueLiteral(model.value) };
    case "string":
      return {
        patterns: model.patterns?.map((each) => scope.pattern(each)),
        template: literal(model.template),
        formats: model.formats?.map((each) => scope.format(each)),
      };
    case "temporal":
      return { form: scope.temporal(model.form) };
    case "instance":
      return {
        of: literal(model.of),
        type: model.symbol && scope.valueOf(model.symbol),
      };
    case "number":
      return { integer: literal(model.integer) };
    case "array":
    case "set":
      return { item: refer(model.item) };
    case "map":
      return {
        key: refer(model.key),
        item: refer(model.item),
        hasTextKeys: literal(model.hasTextKeys),
      };
    case "tuple":
      return {
        items: model.items.map(refer),
        rest: model.rest && refer(model.rest),
        tail: model.tail?.map(refer),
      };
    case "union":
      return {
        members: model.members.map(refer),
        judge: model.judge && scope.use("judgeOverlaps"),
        discriminant: literal(model.discriminant),
        tags: model.tags?.map((tags) => tags.map(valueLiteral)),
      };
    case "custom":
      return {
        create: model.converter
          ? scope.valueOf(model.converter)
          : `(value) => ${scope.className(model)}.${model.method}(value)`,
        encode: model.encoder && scope.valueOf(model.encoder),
        base: model.base && refer(model.base),
      };
    case "object":
      return {
        fields: model.fields.map((field) => ({
          key: literal(field.key),
          alias: literal(field.alias),
          shape: refer(field.shape),
          optional: literal(field.optional),
          default: literal(field.default),
          kept: literal(field.kept),
          message: literal(field.message),
          description: literal(field.description),
        })),
        indexes: model.indexes?.map(({ pattern, shape }) => ({
          pattern: pattern && scope.pattern(pattern),
          shape: refer(shape),
        })),
        ignored: model.ignored?.map(valueLiteral),
        constants: literal(model.constants),
        keepsInstances: literal(model.keepsInstances || undefined),
      };
    default:
      return {};
  }
}

/** Code with its one-line form, where that can fit a line at all. */
interface Piece {
  readonly line: string | undefined;
  /** The brackets of an array or an object. */
  readonly brackets: string;
  /** What stands before each item. */
  readonly labels: readonly string[];
  readonly items: readonly (Piece | string)[];
}

function pieceOf(code: Exclude<Code, string>): Piece {
  const isArray = Array.isArray(code);
  const keys = isArray ? undefined : Object.keys(code);
  const values = isArray ? code : Object.values(code);
  const labels: string[] = [];
  const items: (Piece | string)[] = [];
  let inner: string | undefined = "";
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value === undefined) continue;
    const key = keys?.[index];
    const label = key === undefined ? "" : key === SPREAD ? key : `${key}: `;
    const item = typeof value === "string" ? value : pieceOf(value);
    const text = typeof item === "string" ? item : item.line;
    inner =
      inner === undefined || text === undefined || inner.length > LINE_WIDTH
        ? undefined
        : `${inner}${inner && ", "}${label}${text}`;
    labels.push(label);
    items.push(item);
  }
  const line = inner === undefined
    ? undefined
    : isArray
    ? `[${inner}]`
    : `{ ${inner} }`;
  return { line, brackets: isArray ? "[]" : "{}", labels, items };
}

/** Adds the code to `lines`: on one line where it fits, else an item a line. */
function layOut(
  lines: string[],
  piece: Piece | string,
  margin: string,
  before: string,
  after: string,
): void {
  const start = margin + before;
  if (typeof piece === "string") return void lines.push(start + piece + after);
  const { line, brackets, labels, items } = piece;
  if (line && start.length + line.length + after.length <= LINE_WIDTH) {
    return void lines.push(start + line + after);
  }
  lines.push(start + brackets[0]);
  items.forEach((item, index) =>
    layOut(lines, item, `${margin}  `, labels[index], ",")
  );
  lines.push(margin + brackets[1] + after);
}
