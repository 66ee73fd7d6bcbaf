// Follows a factory through the project's scripts, by syntax and name alone.
// Wherever that cannot tell what happens to it, anything may.

import type ts from "typescript";
import type { UserProgram } from "../../program/mod.ts";
import type { Script } from "./scripts.ts";
import {
  holderOf,
  isRead,
  OPEN,
  passesOn,
  PLAIN,
  type Use,
  usesOfMember,
} from "./syntax.ts";

/** What a value is: a factory, `Dynamically`, `mapper`, or a list or object that holds factories. */
export type Role = "factory" | "dynamic" | "mapper" | "holder";

/** These supply the modes that they need, and hand no factory back. */
const BRIDGE = /^(?:bridge(?:Http|Nats|Port)|httpClient|httpHandler|openApi)$/;
const BRIDGE_MODULE = /^@talaria\/kit\/(?:http|nats|remote)$/;

export class Flow {
  /** The scripts that export a factory, or something that holds one. */
  readonly exporters = new Set<Script>();
  readonly #ts: typeof ts;
  readonly #scripts: readonly Script[];
  readonly #withFactories = new Map<string, Script[]>();
  readonly #components: readonly Script[];
  readonly #exported = new Map<string, readonly Use[]>();
  /** The names being followed. To meet one again is a cycle. */
  readonly #trail: string[] = [];

  constructor({ ts }: UserProgram, scripts: readonly Script[]) {
    this.#ts = ts;
    this.#scripts = scripts;
    this.#components = scripts.filter(({ isOpaque }) => isOpaque);
    // A search of every text for each of a thousand factories would be slow.
    for (const script of scripts) {
      if (!script.text.includes("Factory")) continue;
      for (const name of script.index.names.keys()) {
        if (!name.endsWith("Factory")) continue;
        if (!this.#withFactories.has(name)) this.#withFactories.set(name, []);
        this.#withFactories.get(name)!.push(script);
      }
    }
  }

  /** What the scripts do with whatever they import under a name. */
  ofExport(name: string, role: Role): readonly Use[] {
    const key = `export ${role} ${name}`;
    // A file that passes the name on adds no importer to those being read.
    if (this.#trail.findLast((each) => each.startsWith("export ")) === key) {
      return [];
    }
    const mentions = ({ text }: Script) => text.includes(name);
    const uses = this.#exported.get(key) ?? this.#follow(key, () => {
      const scripts = name.endsWith("Factory")
        ? this.#withFactories.get(name) ?? []
        : this.#scripts.filter(mentions);
      const inComponents = role === "mapper" ? PLAIN : OPEN;
      return scripts.flatMap((script) =>
        script.index.names.get(name)
          ?.flatMap((node) => this.#ofImport(script, node, role)) ?? []
      ).concat(this.#components.some(mentions) ? inComponents : []);
    });
    this.#exported.set(key, uses);
    return uses;
  }

  #follow(key: string, find: () => Use[]): readonly Use[] {
    if (this.#trail.includes(key)) return OPEN;
    this.#trail.push(key);
    const uses = [...new Set(find())];
    this.#trail.pop();
    return uses;
  }

  #ofImport(script: Script, node: ts.Identifier, role: Role): readonly Use[] {
    const ts = this.#ts;
    const { parent } = node;
    const isSource = (each: { propertyName?: ts.Node; name: ts.Node }) =>
      (each.propertyName ?? each.name) === node;
    if (ts.isImportSpecifier(parent) && isSource(parent)) {
      return this.#ofLocal(script, parent.name.text, role);
    }
    if (ts.isExportSpecifier(parent) && isSource(parent)) {
      return parent.parent.parent.moduleSpecifier
        ? this.#export(script, parent.name.text, role)
        : [];
    }
    if (script.index.wholeImports.length === 0) return [];
    if (ts.isBindingElement(parent) && isSource(parent)) {
      return this.#ofVariable(script, parent, role);
    }
    return ts.isPropertyAccessExpression(parent) && parent.name === node
      ? this.#ofValue(script, parent, role)
      : [];
  }

  #export(script: Script, name: string, role: Role): readonly Use[] {
    this.exporters.add(script);
    return name === "default" ? OPEN : this.ofExport(name, role);
  }

  #ofVariable(
    script: Script,
    node: ts.VariableDeclaration | ts.BindingElement,
    role: Role,
  ): readonly Use[] {
    const ts = this.#ts;
    if (!ts.isIdentifier(node.name)) return OPEN;
    const { text } = node.name;
    const uses = this.#ofLocal(script, text, role);
    if (!(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export)) {
      return uses;
    }
    // A namespace's members are reached without an import.
    return ts.findAncestor(node, ts.isModuleBlock)
      ? OPEN
      : [...uses, ...this.#export(script, text, role)];
  }

  #ofLocal(script: Script, name: string, role: Role): readonly Use[] {
    const ts = this.#ts;
    return this.#follow(
      `local ${role} ${name} ${script.path}`,
      () =>
        script.index.names.get(name)!.flatMap((node) => {
          const { parent } = node;
          if (!ts.isExportSpecifier(parent)) {
            return isRead(ts, node) ? this.#ofValue(script, node, role) : [];
          }
          return (parent.propertyName ?? parent.name) === node
            ? this.#export(script, parent.name.text, role)
            : [];
        }),
    );
  }

  #ofValue(script: Script, node: ts.Node, role: Role): readonly Use[] {
    const ts = this.#ts;
    const { parent } = node;
    if (role === "mapper") return PLAIN;
    if (passesOn(ts, parent, node)) return this.#ofValue(script, parent, role);
    if (ts.isVariableDeclaration(parent)) {
      return this.#ofVariable(script, parent, role);
    }
    if (ts.isPropertyAccessExpression(parent)) {
      return role === "holder"
        ? this.#ofValue(script, parent, role)
        : usesOfMember(ts, parent, role === "dynamic" ? 2 : 1);
    }
    if (role === "dynamic") return ["coerce"];
    const holder = holderOf(ts, parent);
    if (holder) return this.#ofValue(script, holder, "holder");
    if (!ts.isCallExpression(parent) || parent.expression === node) return OPEN;
    const callee = this.#bridgeNameOf(script, parent.expression);
    if (callee === "withResult") return this.#ofValue(script, parent, "holder");
    return BRIDGE.test(callee) ? PLAIN : OPEN;
  }

  /** The name under which the kit exports a function, or else nothing. */
  #bridgeNameOf(script: Script, callee: ts.Expression): string {
    const ts = this.#ts;
    if (!ts.isIdentifier(callee)) return "";
    const binding = script.index.names.get(callee.text)!
      .map(({ parent }) => parent).find(ts.isImportSpecifier);
    const from = binding?.parent.parent.parent.moduleSpecifier;
    return from && BRIDGE_MODULE.test((from as ts.StringLiteral).text)
      ? (binding.propertyName ?? binding.name).text
      : "";
  }
}
