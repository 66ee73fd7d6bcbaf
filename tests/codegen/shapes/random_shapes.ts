// Random types, each with its source, its valid values and a plain reference
// for what it accepts, written without a look at how factories do it.

import * as fc from "fast-check";

const isObject = (value) =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const leaf = (source, values, accepts, revive = (same) => same) => ({
  source,
  values,
  accepts,
  revive,
});
const literal = (value) => ({
  ...leaf(
    String(JSON.stringify(value)),
    fc.constant(value),
    (each) => each === value,
  ),
  isLiteral: true,
});
const DATES = ["2024-02-29", "1999-12-31T23:59:59.000Z"];

export const PRELUDE = `
/** @minimum 1 @maximum 5 @integer */ export type Small = number;
/** @minLength 1 @maxLength 2 @pattern ^[ab]*$ */ export type Short = string;`;

const LEAVES = [
  leaf(
    "string",
    fc.constantFrom("", "a", "x y"),
    (each) => typeof each === "string",
  ),
  leaf("number", fc.constantFrom(0, -1.5, 3), Number.isFinite),
  leaf("boolean", fc.boolean(), (each) => typeof each === "boolean"),
  leaf(
    "Small",
    fc.integer({ min: 1, max: 5 }),
    (each) => [1, 2, 3, 4, 5].includes(each),
  ),
  leaf(
    "Short",
    fc.constantFrom("a", "ab"),
    (each) => ["a", "b", "aa", "ab", "ba", "bb"].includes(each),
  ),
  leaf(
    "Date",
    fc.constantFrom(...DATES),
    (each) => DATES.includes(each),
    (text) => new Date(text),
  ),
  leaf(
    "bigint",
    fc.constantFrom("-7", "12"),
    (each) => ["-7", "12"].includes(each),
    BigInt,
  ),
  ...["a", "b", 1, true, null].map(literal),
];

const JUNK = fc.constantFrom(
  null,
  true,
  0,
  1,
  6,
  1.5,
  "a",
  "abc",
  "12",
  "2023-02-30",
  [],
  [1],
  [[]],
  {},
  { a: "a" },
);

/** An arbitrary of types. `declare` takes a function from a fresh name to a declaration. */
export function randomTypes(declare) {
  return fc.letrec((tie) => {
    const type = tie("type");
    const fields = fc.uniqueArray(
      fc.record({
        key: fc.constantFrom("a", "b", "c", "value", "kind"),
        type,
        isOptional: fc.boolean(),
      }),
      { selector: ({ key }) => key, minLength: 1, maxLength: 3 },
    );
    return {
      type: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...LEAVES),
        type.map((item) => list(`(${item.source})[]`, item, (items) => items)),
        type.map((item) =>
          list(`Set<${item.source}>`, item, (items) => new Set(items))
        ),
        type.map((item) => record(item, false)),
        type.map((item) => record(item, true)),
        fc.array(type, { maxLength: 2 }).map(tuple),
        fields.map((each) => object(each, declare)),
        fields.map((each) => instance(each, declare)),
        fc.array(type, { minLength: 2, maxLength: 3 }).map(union),
        fc.array(fields.map((each) => object(each, declare)), {
          minLength: 2,
          maxLength: 3,
        }).map(union),
        fc.array(fields, { minLength: 2, maxLength: 3 }).map((members) =>
          union(
            members.map((each, index) =>
              object([{ key: "tag", type: literal(index) }, ...each], declare)
            ),
          )
        ),
      ),
    };
  }).type;
}

/** The value with one part replaced, removed or added. */
export function damaged(value) {
  const keys = typeof value === "object" && value !== null
    ? Object.keys(value)
    : [];
  if (keys.length === 0) return JUNK;
  const isList = Array.isArray(value);
  return fc.constantFrom(...keys).chain((key) =>
    fc.oneof(
      {
        weight: 4,
        arbitrary: damaged(value[key]).map((part) =>
          isList ? value.with(key, part) : { ...value, [key]: part }
        ),
      },
      fc.constant(
        isList ? value.slice(1) : Object.fromEntries(
          Object.entries(value).filter(([each]) => each !== key),
        ),
      ),
      JUNK.map((junk) => isList ? [...value, junk] : { ...value, extra: junk }),
      JUNK,
    )
  );
}

// `revive` gives the expected result. It is absent where a union has a choice.
function composite(parts, type) {
  return parts.every(({ revive }) => revive)
    ? type
    : { ...type, revive: undefined };
}

function list(source, item, wrap) {
  return composite([item], {
    source,
    values: fc.array(item.values, { maxLength: 2 }),
    accepts: (value) =>
      Array.isArray(value) && value.every((each) => item.accepts(each)),
    revive: (value, classes) =>
      wrap(value.map((each) => item.revive(each, classes))),
  });
}

function record(item, isMap) {
  const isEntry = (entry) =>
    Array.isArray(entry) && entry.length === 2 &&
    typeof entry[0] === "string" && item.accepts(entry[1]);
  const entriesOf = (value) =>
    isObject(value)
      ? Object.entries(value)
      : isMap && Array.isArray(value)
      ? value
      : undefined;
  const entries = fc.array(fc.tuple(fc.constantFrom("a", "z"), item.values), {
    maxLength: 2,
  });
  return composite([item], {
    source: `${isMap ? "Map" : "Record"}<string, ${item.source}>`,
    values: fc.oneof(
      entries.map(Object.fromEntries),
      ...isMap ? [entries] : [],
    ),
    accepts: (value) => entriesOf(value)?.every(isEntry) ?? false,
    revive(value, classes) {
      const built = entriesOf(value).map((
        [key, each],
      ) => [key, item.revive(each, classes)]);
      return isMap ? new Map(built) : Object.fromEntries(built);
    },
  });
}

function tuple(items) {
  return composite(items, {
    source: `[${items.map(({ source }) => source).join(", ")}]`,
    values: fc.tuple(...items.map(({ values }) => values)),
    accepts: (value) =>
      Array.isArray(value) && value.length === items.length &&
      items.every((item, index) => item.accepts(value[index])),
    revive: (value, classes) =>
      items.map((item, index) => item.revive(value[index], classes)),
  });
}

function members(fields) {
  return fields.map(({ key, type, isOptional }) =>
    `${key}${isOptional ? "?" : ""}: ${type.source}`
  );
}

function struct(source, fields) {
  return composite(fields.map(({ type }) => type), {
    source,
    fields,
    values: fc.record(
      Object.fromEntries(fields.map(({ key, type }) => [key, type.values])),
      {
        requiredKeys: fields.filter(({ isOptional }) => !isOptional).map((
          { key },
        ) => key),
        noNullPrototype: true,
      },
    ),
    accepts: (value) =>
      isObject(value) &&
      fields.every(({ key, type, isOptional }) =>
        key in value ? type.accepts(value[key]) : Boolean(isOptional)
      ),
    revive: (value, classes) =>
      Object.fromEntries(
        fields.filter(({ key }) => key in value).map((
          { key, type },
        ) => [key, type.revive(value[key], classes)]),
      ),
  });
}

function object(fields, declare) {
  const body = `{ ${members(fields).join("; ")} }`;
  return struct(
    fields.length === 2
      ? declare((name) => `export interface ${name} ${body}`)
      : body,
    fields,
  );
}

function instance(unordered, declare) {
  const fields = unordered.toSorted((left, right) =>
    left.isOptional - right.isOptional
  );
  const parameters = members(fields).map((member) => `readonly ${member}`).join(
    ", ",
  );
  const type = struct(
    declare((name) => `export class ${name} { constructor(${parameters}) {} }`),
    fields,
  );
  return composite([type], {
    ...type,
    revive(value, classes) {
      const built = type.revive(value, classes);
      return new classes[type.source](...fields.map(({ key }) => built[key]));
    },
  });
}

function union(types) {
  return {
    source: types.map(({ source }) => source).join(" | "),
    members: types,
    isLiteral: types.every(({ isLiteral }) => isLiteral),
    values: fc.oneof(...types.map(({ values }) => values)),
    accepts: (value) => types.some((type) => type.accepts(value)),
  };
}
