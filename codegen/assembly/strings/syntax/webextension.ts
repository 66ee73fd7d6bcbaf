// The messages.json of browser extensions.

import { membersOf } from "../../../base/json_source.ts";
import { memberOf, textOf } from "../files/read_json.ts";
import type { RawText } from "../model.ts";
import { argument, type Part } from "../parts.ts";
import { badSyntax, type Dialect, nameAt, type Scope } from "./dialect.ts";

const NAMED = /\$([\w@]+)\$/g;
const SUBSTITUTION = /(\$\$+|\$[1-9])/;

export const dialect: Dialect = {
  isMessage: (node) => textOf(node, "message") !== undefined,
  gather(texts, _locale, neutral = new Map()) {
    // Browsers ignore the letter case of keys.
    const keys = new Map(
      [...neutral.keys()].map((key) => [key.toLowerCase(), key]),
    );
    return texts.map((raw) => ({
      ...raw,
      key: neutral.has(raw.key)
        ? raw.key
        : keys.get(raw.key.toLowerCase()) ?? raw.key,
      text: textOf(raw.node, "message") ?? raw.text,
      comment: textOf(raw.node, "description"),
    }));
  },
  parse,
};

function parse(raw: RawText, scope: Scope): Part[] {
  if (!raw.text.includes("$")) return [raw.text];
  // Translation tools often leave the definitions to the neutral file.
  const placeholders = new Map([
    ...placeholdersOf(scope.original?.neutral),
    ...placeholdersOf(raw),
  ]);
  const text = raw.text.replace(NAMED, (token, name: string) => {
    const content = placeholders.get(name.toLowerCase())?.content;
    if (content !== undefined || /^\d/.test(name)) return content ?? token;
    throw badSyntax(
      raw,
      `${token} is not among its placeholders`,
      'Define it under "placeholders", or write $$ for a dollar sign.',
    );
  });
  const defined = [...placeholders.values()];
  return text.split(SUBSTITUTION).map((piece, index): Part => {
    if (index % 2 === 0) return piece;
    if (piece[1] === "$") return piece.slice(1);
    const position = Number(piece[1]) - 1;
    const named = scope.original
      ? undefined
      : defined.find(({ content }) => content === piece)?.name;
    const name = named && !/^\d+$/.test(named)
      ? named
      : nameAt(scope, position);
    return { ...argument(name), position };
  });
}

/** The definitions of a message, by their names in lower case. */
function placeholdersOf(
  raw: RawText | undefined,
): [string, { name: string; content: string }][] {
  const node = memberOf(raw?.node, "placeholders");
  return (node ? membersOf(node) : []).flatMap(({ key, value }) => {
    const name: string = key.value;
    const content = textOf(value, "content");
    return content === undefined
      ? []
      : [[name.toLowerCase(), { name, content }]];
  });
}
