// The slow path: walks a value beside its shape to find what is wrong with it,
// and how many keys it would drop.

import { MISFIT } from "./choice.ts";
import {
  isOfKind,
  isOwnInstance,
  mismatchOf,
  missing,
  outOfBounds,
  wrongKind,
} from "./expectations.ts";
import { issueOf, issuesOfThrow, tooDeep } from "./issues.ts";
import {
  fitsPlainly,
  hasKey,
  indexFor,
  layoutOf,
  type Struct,
  valueOf,
} from "./layout.ts";
import { limitsOf, rulesOf } from "./kinds/rules.ts";
import type { Session } from "./session.ts";
import {
  isListShape,
  itemAt,
  resolve,
  type Shape,
  type ShapeOf,
  type ShapeRef,
} from "./shape.ts";
import type { CodedIssue } from "./shape_error.ts";
import { MAX_DEPTH } from "./values.ts";

/** How many issues are listed. */
const MAX_ISSUES = 100;

type Key = string | number;

/** One walk over one value. */
export class Inspector {
  issues: CodedIssue[] = [];
  readonly session: Session;
  /** Given where the values are results and not input: whether one is of a shape's kind. */
  readonly isBuilt: ((shape: Shape, value: unknown) => boolean) | undefined;
  readonly #runsConstructors: boolean;
  path: Key[] = [];
  /** The containers that are being walked: a shape, then its value, and so on. */
  readonly #ancestors: unknown[] = [];
  /** While members of a union are compared, a misfit is no issue. */
  isTrying = false;

  constructor(
    session: Session,
    runsConstructors = false,
    isBuilt?: Inspector["isBuilt"],
  ) {
    this.session = session;
    this.isBuilt = isBuilt;
    this.#runsConstructors = runsConstructors;
  }

  /** Gives the number of keys dropped, at any depth, or `MISFIT`. */
  walk(ref: ShapeRef, value: unknown, depth: number): number {
    const shape = resolve(ref);
    const dropped = this.#unchecked(shape, value, depth);
    if (!shape.checks || dropped === MISFIT || this.isBuilt) {
      return dropped;
    }
    let built: unknown;
    try {
      built = shape.buildUnchecked?.(value, depth, 0);
    } catch {
      // A constructor has thrown, which is reported where it is run for its own sake.
    }
    if (built === undefined) return dropped;
    const issues = shape.checks.flatMap((check) =>
      limitsOf(shape)!.issuesOfCheck(check, built)
    );
    return issues.length === 0 ? dropped : this.adopt(issues);
  }

  #unchecked(shape: Shape, value: unknown, depth: number): number {
    const { kind } = shape;
    if (kind === "union") {
      return rulesOf(shape)!.walk!(value, shape, depth, this);
    }
    if (this.isBuilt?.(shape, value) === false) {
      return this.fail(wrongKind(shape, value));
    }
    // Its own code goes into the value, if anything does.
    if (kind === "custom") {
      return rulesOf(shape)!.walk!(value, shape, depth, this);
    }
    if (this.isTrying && !isOfKind(shape, value)) return MISFIT;
    const mismatch = mismatchOf(shape, value);
    if (mismatch) return this.fail(mismatch);
    if (typeof value !== "object") return 0;
    if (kind !== "object" && kind !== "map" && !isListShape(shape)) return 0;

    const ancestors = this.#ancestors;
    for (let at = 0; at < ancestors.length; at += 2) {
      if (ancestors[at + 1] !== value || ancestors[at] !== shape) continue;
      return this.fail(
        issueOf("cycle", "free of cycles", "a value that contains itself"),
      );
    }
    if (depth >= MAX_DEPTH) return this.fail(tooDeep());
    ancestors.push(shape, value);
    const dropped = shape.kind === "object"
      ? this.#object(shape, value as Struct, depth)
      : shape.kind === "map"
      ? rulesOf(shape)!.walk!(value, shape, depth, this)
      : this.#list(shape, value as unknown[] | Set<unknown>, depth);
    ancestors.pop();
    ancestors.pop();
    return dropped;
  }

  #object(shape: ShapeOf<"object">, value: Struct, depth: number): number {
    if (shape.keepsInstances && isOwnInstance(shape, value)) return 0;
    const { slots, byKey } = layoutOf(shape);
    let dropped = 0;
    for (const slot of slots) {
      const item = valueOf(value, slot);
      if (fitsPlainly(slot, item)) continue;
      const { key, field } = slot;
      const known = this.issues.length;
      if (item === undefined && !hasKey(value, key)) {
        if (!slot.isRequired) continue;
        dropped += this.isTrying ? MISFIT : this.fail(missing(slot.shape), key);
      } else if (
        item !== undefined ||
        (field.optional !== true && field.default === undefined)
      ) dropped += this.at(key, slot.shape, item, depth);
      if (dropped !== MISFIT) continue;
      if (field.message) this.#reword(known, field.message);
      if (this.isSettled(dropped)) return MISFIT;
    }
    const isStrict = this.session.isStrict && !this.isTrying;
    // Only a choice between members needs the count.
    if (isStrict || this.isTrying || shape.indexes) {
      for (const key of Object.keys(value)) {
        if (byKey.has(key)) continue;
        const index = indexFor(shape, key);
        dropped += index
          ? this.at(key, index.shape, value[key], depth)
          : isStrict
          ? this.fail(issueOf("unknownKey", "absent", "an unknown key"), key)
          : 1;
        if (this.isSettled(dropped)) return MISFIT;
      }
    }
    if (this.#runsConstructors && !this.isTrying && dropped !== MISFIT) {
      try {
        if (shape.type) shape.build!(value, depth, 0);
      } catch (error) {
        return this.adopt(issuesOfThrow(shape, value, error));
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
    let dropped = this.count(shape, list.length);
    for (let index = 0; index < list.length; index++) {
      const item = itemAt(shape, index, list.length);
      if (!item || this.isSettled(dropped)) return MISFIT;
      dropped += this.at(index, item, list[index], depth);
    }
    return dropped;
  }

  count(shape: Shape, count: number): number {
    const mismatch = outOfBounds(shape, count, "item");
    return mismatch ? this.fail(mismatch) : 0;
  }

  at(key: Key, shape: ShapeRef, value: unknown, depth: number): number {
    this.path.push(key);
    const dropped = this.walk(shape, value, depth + 1);
    this.path.pop();
    return dropped;
  }

  /** Whether walking on could tell nothing more. */
  isSettled(dropped: number): boolean {
    return dropped === MISFIT &&
      (this.isTrying || this.issues.length >= MAX_ISSUES);
  }

  /** Gives a member's own issues, from an index on, the user's message. */
  #reword(start: number, message: string): void {
    for (const issue of this.issues.slice(start)) {
      if (issue.path.length === this.path.length + 1) {
        Object.assign(issue, { message });
      }
    }
  }

  /** Takes a fresh issue, of the value or of one of its keys. */
  fail(issue: CodedIssue, key?: Key): number {
    if (this.isTrying || this.issues.length >= MAX_ISSUES) return MISFIT;
    const path = this.path.slice();
    if (key !== undefined) path.push(key);
    (issue as { path: readonly Key[] }).path = path;
    // Most refusals have one issue, and a first push makes room for 17.
    if (this.issues.length === 0) this.issues = [issue];
    else this.issues.push(issue);
    return MISFIT;
  }

  adopt(issues: readonly CodedIssue[]): number {
    const room = this.isTrying ? 0 : MAX_ISSUES - this.issues.length;
    for (const issue of issues.slice(0, room)) {
      this.issues.push({ ...issue, path: [...this.path, ...issue.path] });
    }
    return MISFIT;
  }
}
