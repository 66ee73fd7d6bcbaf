// The slow path: walks a value beside its shape to find what is wrong with it,
// or which member of a union it fits best.

import {
  anyOf,
  describeValue,
  expectationOf,
  issueOf,
  issuesOfThrow,
  type Mismatch,
  mismatchOf,
  outOfBounds,
  show,
  tooDeep,
} from "./expectations.ts";
import {
  byPromise,
  candidatesOf,
  hasKey,
  indexFor,
  isDeclared,
  keptKeys,
  read,
  type Struct,
} from "./matching.ts";
import {
  isRequired,
  membersOf,
  resolve,
  type Shape,
  type ShapeOf,
  type ShapeRef,
} from "./shape.ts";
import type { ShapeIssue } from "./shape_error.ts";
import { isDictionary, isPair, MAX_DEPTH } from "./values.ts";

/** How many issues are listed. */
const MAX_ISSUES = 100;

/** The number of keys that a shape drops from a value; this where it does not fit. */
const MISFIT = Infinity;

/** The member of a union that a value fits best, if any does. */
export interface Choice {
  readonly member?: Shape;
  readonly dropped: number;
}

/** What inspections share, so that nested unions judge no value twice. */
export interface Memory {
  choice(union: Shape, value: unknown, choose: () => Choice): Choice;
  /** What a class's own `create` finds wrong with a value. */
  issuesOf(
    shape: ShapeOf<"custom">,
    value: unknown,
    depth: number,
  ): readonly ShapeIssue[];
}

type Key = string | number;

/** One walk over one value. */
export class Inspector {
  readonly issues: ShapeIssue[] = [];
  readonly #memory: Memory;
  readonly #isStrict: boolean;
  readonly #runsConstructors: boolean;
  readonly #path: Key[] = [];
  readonly #ancestors: [Shape, unknown][] = [];
  /** While members of a union are compared, a misfit is no issue. */
  #isTrying = false;

  constructor(memory: Memory, isStrict = false, runsConstructors = false) {
    this.#memory = memory;
    this.#isStrict = isStrict;
    this.#runsConstructors = runsConstructors;
  }

  /** Gives the number of keys dropped, at any depth, or `MISFIT`. */
  walk(ref: ShapeRef, value: unknown, depth: number): number {
    const shape = resolve(ref);
    if (shape.kind === "union") return this.#union(shape, value, depth);
    if (shape.kind === "custom") {
      const issues = this.#memory.issuesOf(shape, value, depth);
      return issues.length === 0 ? 0 : this.#adopt(issues);
    }
    const mismatch = mismatchOf(shape, value);
    if (mismatch) return this.#fail(mismatch);
    if (!("item" in shape || "items" in shape || "fields" in shape)) return 0;

    if (this.#ancestors.some(([was, at]) => at === value && was === shape)) {
      return this.#fail(["free of cycles", "a value that contains itself"]);
    }
    if (depth >= MAX_DEPTH) return this.#fail(tooDeep());
    this.#ancestors.push([shape, value]);
    const dropped = shape.kind === "object"
      ? this.#object(shape, value as Struct, depth)
      : shape.kind === "map"
      ? this.#map(shape, value as object, depth)
      : this.#list(shape, value as unknown[] | Set<unknown>, depth);
    this.#ancestors.pop();
    return dropped;
  }

  /** The member of a union to build. A lone candidate is not tried first. */
  memberFor(
    union: ShapeOf<"union">,
    value: unknown,
    depth: number,
  ): Shape | undefined {
    const candidates = candidatesOf(union, value);
    return candidates.length <= 1
      ? candidates[0]
      : this.#choose(union, candidates, value, depth).member;
  }

  #union(union: ShapeOf<"union">, value: unknown, depth: number): number {
    const candidates = candidatesOf(union, value);
    if (candidates.length === 0) return this.#noCandidate(union, value);
    if (candidates.length === 1) return this.walk(candidates[0]!, value, depth);
    const { member, dropped } = this.#choose(union, candidates, value, depth);
    if (this.#isTrying) return dropped;
    return this.walk(member ?? byPromise(candidates, value)[0]!, value, depth);
  }

  #choose(
    union: Shape,
    candidates: Shape[],
    value: unknown,
    depth: number,
  ): Choice {
    return this.#memory.choice(union, value, () => {
      const wasTrying = this.#isTrying;
      this.#isTrying = true;
      let best: Choice = { dropped: MISFIT };
      for (const member of byPromise(candidates, value)) {
        if (
          best.member &&
          (best.dropped === 0 ||
            keptKeys(member, value) < keptKeys(best.member, value))
        ) break;
        const dropped = this.walk(member, value, depth);
        if (dropped < best.dropped) best = { member, dropped };
      }
      this.#isTrying = wasTrying;
      return best;
    });
  }

  #noCandidate(union: ShapeOf<"union">, value: unknown): number {
    if (this.#isTrying) return MISFIT;
    const key = union.discriminant;
    if (key !== undefined && isDictionary(value, 0)) {
      const tags = union.tags!.flat().filter((tag) => tag !== undefined);
      const received = hasKey(value, key) ? show(read(value, key)) : "nothing";
      return this.#fail([anyOf(tags.map(show)), received], key);
    }
    const isNearMiss = membersOf(union).some((member) =>
      member.kind === "literal" && typeof member.value === typeof value
    );
    return this.#fail([
      expectationOf(union),
      (isNearMiss ? show : describeValue)(value),
    ]);
  }

  #object(shape: ShapeOf<"object">, value: Struct, depth: number): number {
    let dropped = 0;
    for (const field of shape.fields) {
      const { key, optional } = field;
      const item = read(value, key);
      if (item === undefined && !hasKey(value, key)) {
        if (!isRequired(field)) continue;
        const expected = expectationOf(resolve(field.shape));
        dropped += this.#fail([expected, "nothing"], key);
      } else if (
        item !== undefined || (optional !== true && field.default === undefined)
      ) dropped += this.#at(key, field.shape, item, depth);
      if (this.#isSettled(dropped)) return MISFIT;
    }
    for (const key of Object.keys(value)) {
      if (isDeclared(shape, key)) continue;
      const index = indexFor(shape, key);
      dropped += index
        ? this.#at(key, index.shape, value[key], depth)
        : this.#isStrict && !this.#isTrying
        ? this.#fail(["absent", "an unknown key"], key)
        : 1;
      if (this.#isSettled(dropped)) return MISFIT;
    }
    if (this.#runsConstructors && !this.#isTrying && dropped !== MISFIT) {
      try {
        if (shape.type) shape.build!(value, depth);
      } catch (error) {
        return this.#adopt(issuesOfThrow(shape, value, error));
      }
    }
    return dropped;
  }

  #list(
    shape: ShapeOf<"array" | "set" | "tuple">,
    value: unknown[] | Set<unknown>,
    depth: number,
  ): number {
    const list = value instanceof Set ? [...value] : value;
    const { items, rest, tail = [] } = shape.kind === "tuple"
      ? shape
      : { items: [], rest: shape.item };
    const tailStart = Math.max(items.length, list.length - tail.length);
    let dropped = this.#count(shape, list.length);
    for (let index = 0; index < list.length; index++) {
      const item = items[index] ?? tail[index - tailStart] ?? rest;
      if (!item || this.#isSettled(dropped)) return MISFIT;
      dropped += this.#at(index, item, list[index], depth);
    }
    return dropped;
  }

  #map(shape: ShapeOf<"map">, value: object, depth: number): number {
    const isKeyed = !Array.isArray(value) && !(value instanceof Map);
    const entries: unknown[] = isKeyed
      ? Object.entries(value)
      : value instanceof Map
      ? [...value]
      : value;
    let dropped = this.#count(shape, entries.length);
    for (let index = 0; index < entries.length; index++) {
      if (this.#isSettled(dropped)) return MISFIT;
      const entry = entries[index];
      if (!isPair(entry)) {
        const expected = "a pair of key and value";
        dropped += this.#fail([expected, describeValue(entry)], index);
        continue;
      }
      const [key, item] = entry;
      if (!isKeyed) this.#path.push(index);
      dropped += this.#at(isKeyed ? key as string : 0, shape.key, key, depth);
      dropped += this.#at(isKeyed ? key as string : 1, shape.item, item, depth);
      if (!isKeyed) this.#path.pop();
    }
    return dropped;
  }

  #count(shape: Shape, count: number): number {
    const mismatch = outOfBounds(shape, count, "item");
    return mismatch ? this.#fail(mismatch) : 0;
  }

  #at(key: Key, shape: ShapeRef, value: unknown, depth: number): number {
    this.#path.push(key);
    const dropped = this.walk(shape, value, depth + 1);
    this.#path.pop();
    return dropped;
  }

  /** Whether walking on could tell nothing more. */
  #isSettled(dropped: number): boolean {
    return dropped === MISFIT &&
      (this.#isTrying || this.issues.length >= MAX_ISSUES);
  }

  #fail(mismatch: Mismatch, ...path: Key[]): number {
    return this.#isTrying ? MISFIT : this.#adopt([issueOf(mismatch, path)]);
  }

  #adopt(issues: readonly ShapeIssue[]): number {
    const room = this.#isTrying ? 0 : MAX_ISSUES - this.issues.length;
    for (const issue of issues.slice(0, room)) {
      this.issues.push({ ...issue, path: [...this.#path, ...issue.path] });
    }
    return MISFIT;
  }
}
