// Finds where a poke writes.

import { InputError } from "../../base/diagnostics.ts";
import {
  type LocatedNode,
  normalizedPath,
  valuesByName,
} from "../../base/json_query.ts";
import type { JsonLocation, JsonNode } from "../../base/json_source.ts";
import type { SourceText } from "../../base/source_text.ts";
import { describeType, endOf } from "./nodes.ts";
import type { PokeQuery, Step } from "./poke_query.ts";

/** A place to write to. */
export interface Target {
  /** The last node on the way that exists. */
  readonly node: JsonNode;
  /** Where the value will be. */
  readonly location: JsonLocation;
  /** The end of the location that must be created below the node. */
  readonly missing: JsonLocation;
  /** Whether `[^n]` asks for the first missing step. */
  readonly isInsertion: boolean;
}

/** The query's matches or, where it has none, the places to create. */
export function findTargets(
  source: SourceText,
  root: JsonNode,
  { text, place, parsed, headLength, tail }: PokeQuery,
): Target[] {
  const starts = headLength === 0
    ? [{ node: root, location: [] }]
    : distinct(parsed.select(root, headLength));
  const reached = starts.map((start) => follow(start, tail));
  const matches = reached.filter(({ rest }) => rest.length === 0);
  // A search may also find values that the rest of the path cannot start from.
  const parents = reached.filter(({ node, rest }) =>
    headLength === 0 || rest.length < tail.length ||
    node.type === containerFor(rest[0])
  );
  const chosen = matches.length > 0 ? outermost(matches) : parents;
  if (chosen.length > 0) return chosen.map((each) => toTarget(source, each));
  throw InputError.at(place, {
    code: "query-no-match",
    message: `Cannot write the value: nothing matches ${text}`,
    hint:
      "Correct the query. Only names and indexes are created, not what a wildcard or filter seeks.",
  });
}

interface Reached extends LocatedNode {
  readonly rest: readonly Step[];
}

function follow(start: LocatedNode, tail: readonly Step[]): Reached {
  let node = start.node;
  const location = [...start.location];
  let taken = 0;
  for (const step of tail) {
    if (typeof step === "object" || node.type !== containerFor(step)) break;
    const key = typeof step === "number" && step < 0
      ? node.children!.length + step
      : step;
    const child = typeof key === "number"
      ? node.children![key]
      : valuesByName(node).get(key);
    if (!child) break;
    node = child;
    location.push(key);
    taken++;
  }
  return { node, location, rest: tail.slice(taken) };
}

function toTarget(source: SourceText, reached: Reached): Target {
  const { node, rest } = reached;
  const location = [...reached.location];
  const refuse = (problem: { code: string; cause: string; hint: string }) =>
    InputError.at(source.placeAt(node.offset), {
      ...problem,
      message: `Cannot write into ${
        normalizedPath(location)
      }: ${problem.cause}`,
    });

  if (rest.length > 0 && !["null", containerFor(rest[0])].includes(node.type)) {
    throw refuse({
      code: "poke-wrong-parent",
      cause: `it is ${describeType(node)}, not an ${containerFor(rest[0])}`,
      hint: "Correct the query, or first replace this value with a raw one.",
    });
  }
  for (const [depth, step] of rest.entries()) {
    const length = depth === 0 ? node.children?.length ?? 0 : 0;
    const key = typeof step === "string" ? step : newIndex(step, length);
    if (key === undefined) {
      throw refuse({
        code: "poke-index-range",
        cause: `the index ${
          typeof step === "object" ? `^${step.fromEnd}` : step
        } is out of range for its length of ${length}`,
        hint: `Append with [${length}] or [^1], or name an item that exists.`,
      });
    }
    location.push(key);
  }
  return {
    node,
    location,
    missing: location.slice(reached.location.length),
    isInsertion: typeof rest[0] === "object",
  };
}

function newIndex(
  step: Exclude<Step, string>,
  length: number,
): number | undefined {
  if (typeof step === "number") return step === length ? step : undefined;
  // With no last item to go before, `[^2]` makes the first.
  if (length === 0 && step.fromEnd === 2) return 0;
  const index = length + 1 - step.fromEnd;
  return index >= 0 && index <= length ? index : undefined;
}

function containerFor(step: Step): "object" | "array" {
  return typeof step === "string" ? "object" : "array";
}

function distinct(found: LocatedNode[]): LocatedNode[] {
  return [...new Map(found.map((each) => [each.node, each])).values()];
}

/** In the document's order, without those that vanish when another is replaced. */
function outermost(found: Reached[]): Reached[] {
  let end = 0;
  return found.sort((left, right) => left.node.offset - right.node.offset)
    .filter(({ node }) => {
      if (node.offset < end) return false;
      end = endOf(node);
      return true;
    });
}
