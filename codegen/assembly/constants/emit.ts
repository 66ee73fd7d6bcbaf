import { docComment, propertyKey } from "../../escape.ts";
import { block, list } from "../../layout.ts";
import { type Group, memberLines } from "../members.ts";
import { valueCode } from "../value_code.ts";
import type { Constant } from "./read.ts";

/** One object of constants, each with its literal type. */
export function emitConstants(
  name: string,
  comment: string,
  members: Group<Constant>,
): string[] {
  const body = memberLines(
    members,
    emitConstant,
    (name, body) => block(`${propertyKey(name)}: {`, body, "},"),
  );
  return [
    ...docComment(comment),
    ...block(`export const ${name} = {`, body, "} as const;"),
  ];
}

function emitConstant(name: string, { value, comment }: Constant): string[] {
  const key = propertyKey(name);
  const lines = "code" in value
    ? [`${key}: ${value.code},`]
    : Array.isArray(value.data)
    ? list(`${key}: [`, value.data.map(dataCode), "],")
    : [`${key}: ${dataCode(value.data)},`];
  return [...docComment(comment), ...lines];
}

function dataCode(data: unknown): string {
  if (Array.isArray(data)) return `[${data.map(dataCode).join(", ")}]`;
  // The comment lets a bundler drop the date, and JSR needs its type spelled out.
  return data instanceof Date
    ? `/* @__PURE__ */ ${valueCode(data)} as Date`
    : valueCode(data);
}
