import { stringLiteral, toIdentifier } from "../base/escape.ts";
import { list } from "../base/layout.ts";
import { KIT } from "./model.ts";

/** What services.ts imports by name: from this package, and from Node's modules. */
export class PackageImports {
  readonly #taken: Set<string>;
  /** By module, then by export, the local name. */
  readonly #modules = new Map([[KIT, new Map<string, string>()]]);

  constructor(taken: Set<string>) {
    this.#taken = taken;
  }

  value(from: string, name: string): string {
    const names = this.#modules.get(from) ?? new Map<string, string>();
    this.#modules.set(from, names);
    if (!names.has(name)) names.set(name, toIdentifier(name, this.#taken));
    return names.get(name)!;
  }

  /** `reserved` is what the file itself needs of this package. */
  lines(reserved: readonly string[]): string[] {
    return [...this.#modules].flatMap(([from, names]) => {
      const items = [...names]
        .map(([name, local]) => name === local ? name : `${name} as ${local}`)
        .sort().concat(from === KIT ? reserved : []);
      const close = `} from ${stringLiteral(from)};`;
      return items.every((item) => item.startsWith("type "))
        ? list(
          "import type {",
          items.map((item) => item.slice("type ".length)),
          close,
        )
        : list("import {", items, close);
    });
  }
}
