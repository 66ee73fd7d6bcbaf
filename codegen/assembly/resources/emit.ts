import { join } from "@std/path";
import {
  docComment,
  propertyKey,
  stringLiteral,
  typeKey,
  valueLiteral,
} from "../../base/escape.ts";
import { block, indent } from "../../base/layout.ts";
import { LAZY_FOLDER } from "../../project/project_files.ts";
import type { GeneratedFile } from "../../run/generator.ts";
import { type Group, memberLines } from "../members.ts";
import type { Section } from "../section.ts";
import { dataCode, emitLazyModules } from "./emit_data.ts";
import type { ResourceFile } from "./read.ts";

/** `Resources`, its look-up by path, and a module for each lazy file. */
export function emitResources(
  members: Group<ResourceFile>,
  out: string,
): Section {
  const imports = new Set(["findResource", "type Resource"]);
  const files: GeneratedFile[] = [];
  const moduleNames = new Set<string>();

  function declare(name: string, file: ResourceFile): string[] {
    const content = file.source ? "TextResource" : "Resource";
    imports.add(`type ${content}`);
    if (file.lazy) imports.add("type LazyResource");
    return [
      ...docComment(file.comment, `The file ${file.path}.`),
      `readonly ${typeKey(name)}: ${
        file.lazy ? `LazyResource<${content}>` : content
      };`,
    ];
  }

  function define(name: string, file: ResourceFile): string[] {
    const { path, mediaType, bytes, hash, lazy } = file;
    const embed = file.source ? "embedText" : "embedBytes";
    const callee = lazy ? "embedLazy" : embed;
    imports.add(embed).add(callee);
    const args = [
      valueLiteral({ path, mediaType, size: bytes.length, hash }),
      ...lazy ? [embed, `() => import(${addModule(file)})`] : [dataCode(file)],
    ];
    return block(
      `${propertyKey(name)}: /* @__PURE__ */ ${callee}(`,
      args.map((arg) => `${arg},`),
      "),",
    );
  }

  function addModule(file: ResourceFile): string {
    const modules = emitLazyModules(file, moduleNames);
    for (const { name, text } of modules) {
      files.push({ path: join(out, LAZY_FOLDER, name), text });
    }
    return stringLiteral(`./${LAZY_FOLDER}/${modules[0].name}`);
  }

  const types = memberLines(
    members,
    declare,
    (name, body) => block(`readonly ${typeKey(name)}: {`, body, "};"),
  );
  const values = memberLines(
    members,
    define,
    (name, body) => block(`${propertyKey(name)}: {`, body, "},"),
  );
  const lines = [
    "/** The embedded files. */",
    ...block("export const Resources: {", types, "} = {"),
    ...indent(values),
    "};",
    "",
    ...emitLookup(files.length > 0 ? "Resource | LazyResource" : "Resource"),
  ];
  return { name: "Resources", imports: [...imports], lines, files };
}

function emitLookup(type: string): string[] {
  return [
    "/** Finds an embedded file by its `path`, or by the `pathname` of a URL. */",
    ...block(
      "export function lookupResource(",
      ["path: string,"],
      `): ${type} | undefined {`,
    ),
    `  return findResource<${type}>(Resources, path);`,
    "}",
  ];
}
