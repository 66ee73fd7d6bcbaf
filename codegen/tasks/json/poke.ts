// The edit itself: from a document's text to its new text.

import { InputError } from "../../base/diagnostics.ts";
import { normalizedPath, valuesByName } from "../../base/json_query.ts";
import {
  type JsonLocation,
  type JsonNode,
  jsonValueOf,
  parseJsonSource,
} from "../../base/json_source.ts";
import { describeSize, jsonBudget, MAX_FILE_SIZE } from "../../base/limits.ts";
import type { SourceText } from "../../base/source_text.ts";
import { holds } from "./compare.ts";
import type { Given, Settled } from "./given.ts";
import { insertEntry, type TextEdit } from "./insert.ts";
import { textOf } from "./nodes.ts";
import type { PokeQuery } from "./poke_query.ts";
import { settle } from "./settle.ts";
import { Style } from "./style.ts";
import { findTargets, type Target } from "./targets.ts";
import type { JsonMatch, JsonValue } from "./types.ts";

/** What to write, and where. */
export interface Poke {
  readonly query: PokeQuery;
  readonly value: Given;
  /** Makes `[^n]` pass over an array that already has such an item. */
  readonly insertsOnce?: boolean;
}

/** Applies a poke to a text. It writes no file. */
export function poke(
  source: SourceText,
  { query, value, insertsOnce }: Poke,
): { text: string; matches: JsonMatch[] } {
  const { text } = source;
  const root = parseJsonSource(source, query.focus);
  const style = new Style(source, root);
  const edits: TextEdit[] = [];
  const matches: JsonMatch[] = [];
  let size = text.length;
  function edit(...each: TextEdit[]): void {
    for (const { text, length } of each) size += text.length - length;
    if (size > MAX_FILE_SIZE) throw tooLarge(query);
    edits.push(...each);
  }
  const spend = jsonBudget(
    (problem) => InputError.at(query.place, problem),
    "the values to write",
  );

  for (const target of findTargets(source, root, query)) {
    const { node, missing, location } = target;
    const isNew = missing.length > 0;
    const settled = settle(source, value, isNew ? undefined : node);
    if (insertsOnce && isAlreadyInserted(text, target, settled)) continue;
    let raw = style.write(settled, undefined);
    spend(missing.length + raw.length / (raw[0] === '"' ? 48 : 4));
    if (isNew && node.children) {
      const [key, ...below] = missing;
      edit(...insertEntry(text, style, node, key, nest(below, settled)));
    } else if (isNew || !holds(text, node, settled)) {
      edit(replace(style, node, nest(missing, settled)));
    } else raw = textOf(text, node);
    matches.push({
      path: normalizedPath(location),
      value: plainValue(settled),
      raw,
    });
  }
  return { text: applyEdits(text, edits), matches };
}

function tooLarge({ place }: PokeQuery): InputError {
  return InputError.at(place, {
    code: "json-too-large",
    message: `Cannot write the value: the result is past the limit of ${
      describeSize(MAX_FILE_SIZE)
    }`,
    hint: "Narrow the query, or split the file.",
  });
}

function replace(style: Style, node: JsonNode, value: Settled): TextEdit {
  const { offset, length } = node;
  if (value.kind === "exact" && !value.tree) {
    return { offset, length, text: value.json };
  }
  const indent = style.allowsLines(node) ? style.indentAt(offset) : undefined;
  // A list that had an item a line keeps that form, however short it gets.
  const text = value.kind !== "exact" && style.spansLines(node)
    ? style.spread(value, indent)
    : style.write(value, indent);
  return { offset, length, text };
}

/** The value inside the objects and arrays that lead to it. */
function nest(keys: JsonLocation, value: Settled): Settled {
  return keys.reduceRight<Settled>(
    (inner, key) =>
      typeof key === "string"
        ? { kind: "object", members: new Map([[key, inner]]) }
        : { kind: "array", items: [inner] },
    value,
  );
}

function isAlreadyInserted(
  text: string,
  { node, missing, isInsertion }: Target,
  value: Settled,
): boolean {
  return isInsertion && (node.children ?? []).some((item) => {
    const found = missing.slice(1).reduce<JsonNode | undefined>(
      (parent, key) =>
        typeof key === "string"
          ? valuesByName(parent).get(key)
          : parent?.children?.[key],
      item,
    );
    return found !== undefined && holds(text, found, value);
  });
}

function plainValue(value: Settled): JsonValue {
  if (value.kind === "array") return value.items.map(plainValue);
  if (value.kind === "exact") {
    return value.tree
      ? jsonValueOf(value.tree) as JsonValue
      : JSON.parse(value.json);
  }
  return Object.fromEntries(
    Array.from(value.members, ([name, member]) => [name, plainValue(member)]),
  );
}

// The library's own applyEdits copies the whole text for each edit.
function applyEdits(text: string, edits: TextEdit[]): string {
  const parts: string[] = [];
  let copied = 0;
  for (const edit of edits.sort((left, right) => left.offset - right.offset)) {
    parts.push(text.slice(copied, edit.offset), edit.text);
    copied = edit.offset + edit.length;
  }
  return parts.join("") + text.slice(copied);
}
