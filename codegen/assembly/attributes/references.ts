// A reference names an export of a module: `./attrs.ts#Retry`.

import { resolveUserPath } from "../../base/paths.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import type { ProjectContext } from "../../project/context.ts";

/** Where to find a class. */
export interface Reference {
  /** An absolute path or a specifier. Absent for a file that does not exist. */
  readonly module?: string;
  /** The export, then the way through namespaces. */
  readonly names: readonly string[];
}

/** Gives nothing for text that is no reference. */
export function parseReference(
  { project, inputs }: ProjectContext,
  text: string,
): Reference | undefined {
  const [, module, name] = /^(.+)#([^#]+)$/s.exec(text) ?? [];
  if (name === undefined) return undefined;
  const names = name.split(".");
  const path = resolveUserPath(project.root, module);
  if (inputs.kind(path) === "file") return { module: path, names };
  return /^[./\\]/.test(module) ? { names } : { module, names };
}

/** Whether an argument is a declaration such as `{ "value": 1, "type": "bigint" }`. */
export function isDeclared(node: ConfigNode): boolean {
  return node.type === "object" &&
    (node.get("value").exists || node.get("literal").exists);
}

/** Whether text may be taken for a reference though nothing declares it one. */
export function isRelative(text: string): boolean {
  return /^\.\.?[/\\]/.test(text);
}

/** The modules that a list of attributes names, as absolute paths or specifiers. */
export function modulesOf(
  context: ProjectContext,
  attributes: ConfigNode,
): string[] {
  const modules = new Set<string>();

  function visit(node: ConfigNode, isClass: boolean): void {
    if (node.type === "string") {
      const text = node.string()!;
      const found = (isClass || isRelative(text)) &&
        parseReference(context, text)?.module;
      if (found) modules.add(found);
    } else if (node.type === "array") {
      for (const item of node.items()) visit(item, isClass);
    } else if (node.type === "object") {
      const declaresClass = node.get("type").value === "class";
      for (const [key, member] of node.entries()) {
        visit(member, key === "value" && declaresClass);
      }
    }
  }

  for (const attribute of attributes.items()) {
    visit(attribute.get("type"), true);
    visit(attribute.get("args"), false);
    visit(attribute.get("named"), false);
  }
  return [...modules];
}
