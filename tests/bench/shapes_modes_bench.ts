// A factory's other modes on the flat case and on a nested one, each against the
// fastest peer that has it. One iteration takes 1,000 objects.

import { assert, assertEquals } from "@std/assert";
import { toFileUrl } from "@std/path";
import { type } from "arktype";
import { z } from "zod";
import { succeeded, TestProject } from "../support/project.ts";
import { INPUTS, loopOver, MODEL, parsed } from "./shapes_cases.ts";

using project = new TestProject({
  "model.ts": `${MODEL}
/** @shape */ export interface Query {
  id: number; offset: number; limit: number; name: string; text: string; active: boolean;
}
/** @shape */ export interface Entry extends Omit<Flat, "offset" | "limit"> { at: Date; total: bigint }
/** @shape */ export interface Order {
  id: number; note?: string; status: "open" | "paid" | "sent"; placed: Date;
  to: { city: string; zip: string | null };
  lines: { sku: string; count: number; gift: boolean }[];
}`,
});
succeeded(await project.gen());
const { EntryFactory, FlatFactory, OrderFactory, QueryFactory } = await import(
  toFileUrl(project.path("generated/factories.ts")).href
);
const talaria = {
  strict: (value) => FlatFactory.create(value, { strict: true }),
  is: (value) => FlatFactory.is(value),
  refusal: (value) => FlatFactory.tryCreate(value).issues[0].message,
  coerce: (value) => QueryFactory.create(value, { coerce: true }),
  "is, nested": (value) => OrderFactory.is(value),
  "coerce, nested": (value) => OrderFactory.create(value, { coerce: true }),
  "coerce, dotted keys": (value) =>
    OrderFactory.create(value, { coerce: true }),
  encode: (value) => EntryFactory.encode(value),
};

const flatOf = (object, number, string, boolean) => ({
  id: number,
  offset: number,
  limit: number,
  name: string,
  text: string,
  active: boolean,
  owner: object({ name: string, age: number, admin: boolean }),
});
const compile = (schema) => z.compile(schema, { strict: true });
const ark = type(flatOf(type, "number", "string", "boolean"));
const zodFields = (object) =>
  flatOf(object, z.number(), z.string(), z.boolean());
const zodStrict = compile(z.strictObject(zodFields(z.strictObject)));
const zodQuery = z.object(
  flatOf(z.object, z.coerce.number(), z.string(), z.stringbool()),
).omit({ owner: true });
const compiledQuery = z.compile(zodQuery);
const zodEntry = z.object({
  ...zodFields(z.object),
  at: z.codec(z.string(), z.date(), {
    decode: (text) => new Date(text),
    encode: (date) => date.toISOString(),
  }),
  total: z.codec(z.string(), z.bigint(), {
    decode: BigInt,
    encode: (big) => String(big),
  }),
}).omit({ offset: true, limit: true });

const arkOrder = type({
  id: "number",
  "note?": "string",
  status: "'open' | 'paid' | 'sent'",
  placed: "Date",
  to: { city: "string", zip: "string | null" },
  lines: type({ sku: "string", count: "number", gift: "boolean" }).array(),
});
const zodOrder = z.compile(z.object({
  id: z.coerce.number(),
  note: z.string().optional(),
  status: z.enum(["open", "paid", "sent"]),
  placed: z.coerce.date(),
  to: z.object({ city: z.string(), zip: z.string().nullable() }),
  lines: z.array(
    z.object({
      sku: z.string(),
      count: z.coerce.number(),
      gift: z.stringbool(),
    }),
  ),
}));

/** Zod reads no dotted keys, so it gets the least code that nests them. */
function nest(fields) {
  const root = {};
  for (const key in fields) {
    const path = key.split(".");
    let owner = root;
    for (let at = 0; at < path.length - 1; at++) {
      owner = owner[path[at]] ??= path[at + 1] <= "9" ? [] : {};
    }
    owner[path.at(-1)] = fields[key];
  }
  return root;
}

/** The fields of a form for some data. */
function fieldsOf(value, path = []) {
  return typeof value === "object"
    ? Object.entries(value).flatMap(([key, item]) =>
      fieldsOf(item, [...path, key])
    )
    : [[path.join("."), `${value}`]];
}

const orders = parsed(1000, (n) => ({
  id: n,
  note: n % 3 === 0 ? `note ${n}` : undefined,
  status: ["open", "paid", "sent"][n % 3],
  placed: new Date(n * 1e9),
  to: { city: `city ${n}`, zip: `0${n}` },
  lines: Array.from(
    { length: 1 + n % 4 },
    (_, k) => ({ sku: `sku ${k}`, count: n % 9, gift: k === 1 }),
  ),
}));
const forms = orders.map((order) => Object.fromEntries(fieldsOf(order)));

const { flat } = INPUTS;
const BREAKS = [{ id: "1" }, { name: 5 }, { active: null }, {
  owner: { name: "", age: "9", admin: true },
}];
const GROUPS = {
  strict: {
    inputs: flat,
    peers: { "zod, compiled": (value) => zodStrict.parse(value) },
  },
  is: { inputs: flat, peers: { arktype: (value) => ark.allows(value) } },
  refusal: {
    inputs: parsed(1000, (n) => ({ ...flat[n], ...BREAKS[n % BREAKS.length] })),
    peers: { arktype: (value) => ark(value).summary },
  },
  coerce: {
    inputs: parsed(1000, (n) => {
      const { owner: _, ...query } = { ...flat[n], text: `text ${n}` };
      return Object.fromEntries(
        Object.entries(query).map(([key, value]) => [key, `${value}`]),
      );
    }),
    peers: {
      "zod, compiled": (value) => compiledQuery.parse(value),
      zod: (value) => zodQuery.parse(value),
    },
  },
  "is, nested": {
    inputs: parsed(1000, (n) => orders[n]).map((order) =>
      Object.assign(order, { placed: new Date(order.placed) })
    ),
    peers: { arktype: (value) => arkOrder.allows(value) },
  },
  "coerce, nested": {
    inputs: parsed(1000, (n) => nest(forms[n])),
    peers: { "zod, compiled": (value) => zodOrder.parse(value) },
  },
  "coerce, dotted keys": {
    inputs: forms,
    peers: { "zod, compiled": (value) => zodOrder.parse(nest(value)) },
  },
  encode: {
    inputs: flat.map(({ id, name, text, active, owner }) => (
      {
        id,
        name,
        text,
        active,
        owner,
        at: new Date(id * 1e9),
        total: BigInt(id),
      }
    )),
    peers: { zod: (value) => zodEntry.encode(value) },
  },
};

for (const [group, { inputs, peers }] of Object.entries(GROUPS)) {
  for (
    const [name, call] of Object.entries({ talaria: talaria[group], ...peers })
  ) {
    // The same job for all.
    if (group === "refusal") {
      assert(call(inputs[0]).includes("must be a number"), name);
    } else assertEquals(call(inputs[1]), talaria[group](inputs[1]), name);
    const fn = loopOver(inputs, call, `${group} ${name}`);
    Deno.bench({ name, group, baseline: name === "talaria", fn });
  }
}
