// Decides a value's types from the node that it replaces.

import { InputError } from "../../base/diagnostics.ts";
import { valuesByName } from "../../base/json_query.ts";
import type { JsonNode } from "../../base/json_source.ts";
import type { SourceText } from "../../base/source_text.ts";
import { type Exact, exactString, type Given, type Settled } from "./given.ts";
import { describeType } from "./nodes.ts";

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** Gives the value the types of the `existing` node, and infers those that it leaves open. */
export function settle(
  source: SourceText,
  value: Given,
  existing?: JsonNode,
): Settled {
  function visit(
    value: Given,
    node: JsonNode | undefined,
    mustFit: boolean,
  ): Settled {
    if (value.kind === "exact") return value;
    if (value.kind === "array") {
      // Items have no fixed meaning, so an old one only suggests a type.
      const old = node?.type === "array" ? node.children! : [];
      return {
        kind: "array",
        items: value.items.map((item, index) =>
          visit(item, old[index] ?? old.at(-1), false)
        ),
      };
    }
    if (mustFit && node?.type === "array") {
      return visit({ kind: "array", items: [value] }, node, mustFit);
    }
    if (value.kind === "object") {
      const old = valuesByName(node);
      return {
        kind: "object",
        members: new Map(Array.from(
          value.members,
          ([name, member]) => [name, visit(member, old.get(name), mustFit)],
        )),
      };
    }
    if (value.isQuoted) return exactString(value.text);
    if (!node || node.type === "null") return infer(value.text);
    const converted = convert(value.text, node.type);
    if (converted || !mustFit) return converted ?? infer(value.text);
    throw InputError.at(source.placeAt(node.offset), {
      code: "poke-type-mismatch",
      message: `Cannot write ${JSON.stringify(value.text)}: the value here is ${
        describeType(node)
      }`,
      hint: `Give ${describeType(node)}, or change the type with a raw value.`,
    });
  }

  return visit(value, existing, true);
}

function convert(text: string, type: JsonNode["type"]): Exact | undefined {
  if (type === "string") return exactString(text);
  const json = text.trim().toLowerCase();
  if (type === "number" && NUMBER.test(json)) {
    return { kind: "exact", json: text.trim() };
  }
  if (type === "boolean" && (json === "true" || json === "false")) {
    return { kind: "exact", json };
  }
}

function infer(text: string): Exact {
  return NUMBER.test(text) || ["true", "false", "null"].includes(text)
    ? { kind: "exact", json: text }
    : exactString(text);
}
