// The three cases of shapes_bench.ts: their types, inputs and hand-written functions.

export const VARIANTS = Array.from({ length: 20 }, (_, index) => index);

export const MODEL = `
/** @shape */ export interface Flat {
  id: number; offset: number; limit: number; name: string; text: string; active: boolean;
  owner: { name: string; age: number; admin: boolean };
}
export class Point { constructor(readonly x: number, readonly y: number) {} }
export class Line { constructor(readonly start: Point, readonly end: Point) {} }
/** @shape */ export class Drawing { constructor(readonly lines: Line[]) {} }
/** @shape */ export type Action = ${
  VARIANTS.map((n) => `{ type: "action${n}"; id: number; text${n}: string }`)
    .join(" | ")
};`;

export const HAND_WRITTEN = `
import { Drawing, Line, Point } from "./model.ts";
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
function fail() { throw new TypeError("invalid"); }

export function flat(value) {
  if (!isObject(value)) fail();
  const { id, offset, limit, name, text, active, owner } = value;
  if (
    !Number.isFinite(id) || !Number.isFinite(offset) || !Number.isFinite(limit) ||
    typeof name !== "string" || typeof text !== "string" || typeof active !== "boolean" || !isObject(owner)
  ) fail();
  const { name: ownerName, age, admin } = owner;
  if (typeof ownerName !== "string" || !Number.isFinite(age) || typeof admin !== "boolean") fail();
  return { id, offset, limit, name, text, active, owner: { name: ownerName, age, admin } };
}

function point(value) {
  if (!isObject(value)) fail();
  const { x, y } = value;
  if (!Number.isFinite(x) || !Number.isFinite(y)) fail();
  return new Point(x, y);
}

export function drawing(value) {
  if (!isObject(value) || !Array.isArray(value.lines)) fail();
  const { lines } = value;
  const built = new Array(lines.length);
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    if (!isObject(line)) fail();
    built[index] = new Line(point(line.start), point(line.end));
  }
  return new Drawing(built);
}

export function action(value) {
  if (!isObject(value)) fail();
  switch (value.type) {${
  VARIANTS.map((n) => `
    case "action${n}": {
      const { id, text${n} } = value;
      if (!Number.isFinite(id) || typeof text${n} !== "string") fail();
      return { type: "action${n}", id, text${n} };
    }`).join("")
}
  }
  fail();
}`;

/** A loop of its own for each contender, as at a call site in an app. */
export function loopOver(inputs, call, label) {
  return new Function(
    "call",
    "inputs",
    "results",
    `return () => { // ${label}
      for (let index = 0; index < inputs.length; index++) results[index & 15] = call(inputs[index]);
    }`,
  )(call, inputs, Array(16).fill(null));
}

/** Inputs as they come from the wire. */
export function parsed(count, make) {
  return JSON.parse(
    JSON.stringify(Array.from({ length: count }, (_, index) => make(index))),
  );
}

export const INPUTS = {
  flat: parsed(1000, (n) => ({
    id: n,
    offset: -n - 1,
    limit: n * 1.5 + 0.25,
    name: `name ${n}`,
    text: "text ".repeat(n % 40),
    active: n % 2 === 0,
    owner: { name: `owner ${n}`, age: n % 90, admin: n % 7 === 0 },
  })),
  drawing: parsed(4, (n) => ({
    lines: Array.from(
      { length: 2500 },
      (_, k) => ({ start: { x: k, y: n }, end: { x: k + n, y: k * 2 } }),
    ),
  })),
  action: parsed(1000, (n) => {
    const variant = (n * n + (n >> 1) * 7 + (n >> 5)) % VARIANTS.length;
    return { type: `action${variant}`, id: n, [`text${variant}`]: `text ${n}` };
  }),
};
