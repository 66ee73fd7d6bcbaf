import { docComment, propertyKey, toIdentifier } from "../../base/escape.ts";
import { block, list } from "../../base/layout.ts";
import { type Group, memberLines } from "../members.ts";
import { valueCode } from "../value_code.ts";
import type { Constant } from "./read.ts";

/** One object of constants, each with its literal type. */
export function emitConstants(
  section: string,
  comment: string,
  members: Group<Constant>,
): string[] {
  const variables: string[] = [];
  const taken = new Set<string>();

  function valueLines(key: string, { names, value }: Constant): string[] {
    if ("data" in value) {
      return Array.isArray(value.data)
        ? list(`${key}: [`, value.data.map(dataCode), "],")
        : [`${key}: ${dataCode(value.data)},`];
    }
    if (value.kind === "json") return [`${key}: ${value.code},`];
    // A bundler keeps code that may have effects, and would keep the section with it.
    const variable = toIdentifier([section, ...names].join("_"), taken);
    const assertion = value.kind === "collection" ? " as const" : "";
    variables.push(`const ${variable} = ${value.code}${assertion};`, "");
    return [`${key}: ${variable},`];
  }

  const body = memberLines(
    members,
    (name, constant) => [
      ...docComment(constant.comment),
      ...valueLines(propertyKey(name), constant),
    ],
    (name, body) => block(`${propertyKey(name)}: {`, body, "},"),
  );
  return [
    ...variables,
    ...docComment(comment),
    ...block(`export const ${section} = {`, body, "} as const;"),
  ];
}

function dataCode(data: unknown): string {
  if (Array.isArray(data)) return `[${data.map(dataCode).join(", ")}]`;
  // A bundler drops these two only as marked calls, whose types JSR needs spelled out.
  if (typeof data === "bigint" && data < 0) {
    return `/* @__PURE__ */ BigInt("${data}") as ${data}n`;
  }
  return data instanceof Date
    ? `/* @__PURE__ */ ${valueCode(data)} as Date`
    : valueCode(data);
}
