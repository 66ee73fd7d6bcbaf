import { isRequired } from "../../../resources/shapes/shape.ts";
import { valueLiteral } from "../../base/escape.ts";
import { block, indent } from "../../base/layout.ts";
import {
  isUndefined,
  type Literal,
  type Model,
  type ObjectModel,
  type UnionModel,
} from "../model.ts";
import { checksOf, REFUSE, when } from "./conditions.ts";
import { isConvertedLeaf, isTested } from "./inlining.ts";
import { ifOnlyKeys } from "./keys.ts";
import { readKey } from "./objects.ts";
import type { Scope } from "./scope.ts";
import { callOf } from "./steps.ts";

const KEEP = "return value;";
const MAX_COMPARISONS = 4;

/**
 * The body of a union's builder. It decides by kind, by discriminant or by a
 * key that one member alone has, and leaves any real overlap to the run time.
 */
export function unionBody(scope: Scope, union: UnionModel): string[] {
  const members = union.members.filter((member) => !isUndefined(member));
  const literals = members.flatMap((member) =>
    member.kind === "literal" && isTested(member) ? [member.value] : []
  );
  // Bytes may come as an array, which an array of numbers takes first.
  const isLeaf = (member: Model) =>
    isConvertedLeaf(member) &&
    !(member.kind === "bytes" && members.some(takesArrays));
  const rest = members.filter((member) => !isTested(member) && !isLeaf(member));
  const locals = new Set<string>();
  return [
    ...literalLines(literals),
    ...members.filter((member) => isTested(member) && member.kind !== "literal")
      .flatMap((member) =>
        when(
          checksOf(scope, member, "value").map(({ passes }) => passes),
          "&&",
          KEEP,
        )
      ),
    ...members.filter(isLeaf).flatMap((member) => {
      const name = scope.local(
        member.kind === "bigint" ? "big" : member.kind,
        locals,
      );
      return [
        `const ${name} = ${callOf(scope, member, "value")};`,
        `if (${name} !== undefined) return ${name};`,
      ];
    }),
    ...containerLines(scope, union, rest),
  ];
}

function literalLines(literals: Literal[]): string[] {
  if (literals.length === 0) return [];
  // A chain of thousands of `||` would exhaust the stack of a parser.
  return literals.length <= MAX_COMPARISONS
    ? when(
      literals.map((each) => `value === ${valueLiteral(each)}`),
      "||",
      KEEP,
    )
    : block("switch (value) {", [
      ...literals.map((each) => `case ${valueLiteral(each)}:`),
      ...indent([KEEP]),
    ], "}");
}

function takesArrays({ kind }: Model): boolean {
  return ["array", "tuple", "set", "map"].includes(kind);
}

function containerLines(
  scope: Scope,
  union: UnionModel,
  members: Model[],
): string[] {
  const build = (member: Model) => `return ${callOf(scope, member, "value")};`;
  const compare = () =>
    `return ${scope.use("buildDescribed")}(${
      scope.describer(union)
    }, value, depth, mode);`;
  const oneOf = (group: Model[]) =>
    group.length === 0
      ? REFUSE
      : group.length === 1
      ? build(group[0])
      : compare();

  const lists = members.filter(({ kind }) =>
    kind === "array" || kind === "tuple"
  );
  const objects = members.filter((member) => member.kind === "object");
  if (
    members.length <= 1 || objects.length === 0 ||
    lists.length + objects.length < members.length
  ) {
    return [oneOf(members)];
  }
  const lines = lists.length > 0
    ? when(["Array.isArray(value)"], "&&", oneOf(lists))
    : [];
  const markers = objects.length > 1 && !union.tags && markersOf(objects);
  if (!union.tags && !markers) return [...lines, oneOf(objects)];

  lines.push(`if (!${scope.guard("isObject")}(value, depth)) ${REFUSE}`);
  if (markers) {
    // With its marker and no foreign key, a value is nearest to that member.
    return [
      ...lines,
      ...objects.flatMap((object, index) =>
        ifOnlyKeys(
          scope,
          object,
          `${readKey(scope, markers[index])} !== undefined && `,
          build(object),
        )
      ),
      compare(),
    ];
  }
  const selected = new Map<Literal, Model[]>();
  union.tags!.forEach((tags, index) => {
    for (const tag of tags) {
      selected.set(tag, [...selected.get(tag) ?? [], union.members[index]]);
    }
  });
  const cases = Map.groupBy(
    selected.keys(),
    (tag) => oneOf(selected.get(tag)!),
  );
  return [
    ...lines,
    ...switchLines(
      readKey(scope, union.discriminant!),
      [...cases].map(([action, tags]) => [tags, action]),
      REFUSE,
    ),
  ];
}

/** For each object a key that it needs and that no other takes, if all have one. */
function markersOf(objects: ObjectModel[]): string[] | undefined {
  if (objects.some(({ indexes }) => indexes)) return undefined;
  const owners = Map.groupBy(
    objects.flatMap(({ fields, ignored = [] }) => [
      ...fields.flatMap(({ key, alias }) => alias ? [key, alias] : key),
      ...ignored,
    ]),
    (key) => key,
  );
  const markers = objects.map(({ fields }) =>
    fields.find((field) =>
      isRequired(field) && owners.get(field.key)!.length === 1
    )?.key
  );
  return markers.every((key) => key !== undefined) ? markers : undefined;
}

function switchLines(
  subject: string,
  cases: [Literal[], string][],
  otherwise: string,
): string[] {
  return block(`switch (${subject}) {`, [
    ...cases.flatMap((
      [tags, action],
    ) => [
      ...tags.map((tag) => `case ${valueLiteral(tag)}:`),
      ...indent([action]),
    ]),
    "default:",
    ...indent([otherwise]),
  ], "}");
}
