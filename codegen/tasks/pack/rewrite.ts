// Writes a module with the specifiers that it needs in the staged folder.

import { resolve } from "@std/path";
import type { Diagnostics } from "../../base/diagnostics.ts";
import { importSpecifier, stringLiteral } from "../../base/escape.ts";
import { isInside } from "../../base/paths.ts";
import type { Collector, PackedModule } from "./collect.ts";
import { pastShebang, type Reference } from "./find_references.ts";
import { JSX_RUNTIME } from "./graph.ts";
import type { Target } from "./targets.ts";
import type { Workspace } from "./workspace.ts";

/** The module's staged text. Every line keeps its number. */
export function rewriteModule(
  { source, links }: PackedModule,
  { aliases, declarations, entries }: Collector,
  workspace: Workspace,
  diagnostics: Diagnostics,
): string {
  const { text, file } = source;
  const staged = (path: string) => resolve("/", workspace.stagedPath(path));
  const literalFor = (target: Target) =>
    "path" in target
      ? importSpecifier(staged(file), staged(target.path)).slice(1, -1) +
        stringLiteral(target.suffix).slice(1, -1)
      : stringLiteral(target.specifier).slice(1, -1);

  let copied = pastShebang(text);
  const parts = [text.slice(0, copied)];
  const types = declarations.get(file);
  if (types && !text.includes("@ts-self-types")) {
    const literal = literalFor({ path: types, suffix: "" });
    parts.push(`/* @ts-self-types="${literal}" */ `);
  }
  for (const link of links) {
    const { reference } = link;
    const { kind, specifier, start, end } = reference;
    const target = link.target ?? aliasedTarget(reference, aliases);
    if (!target) {
      const isBare = kind === "resolve" && !/^[./]/.test(specifier);
      if (kind === "computed" || isBare) {
        diagnostics.warn(source.placeAt(start), {
          code: "pack-not-followed",
          message: `What ${specifier} names may be missing from the package`,
          hint: "Import each module by a plain string.",
        });
      } else if (kind === "place" && !isInside(workspace.member.folder, file)) {
        diagnostics.warn(source.placeAt(start), {
          code: "pack-not-followed",
          message:
            `Files that are found from ${specifier} may be missing from the package`,
          hint:
            'Name each file, or its folder, as in new URL("./data/", import.meta.url).',
        });
      }
      continue;
    }
    const literal = literalFor(target).replace(/['`]|\$(?=\{)/g, (sign) =>
      // Unlike a backslash, this works in comments too.
      `%${sign.charCodeAt(0).toString(16)}`);
    // Deno's packer turns `.ts` into `.js` in import.meta.resolve(), not in new URL().
    if (kind === "url" && "path" in target && entries.has(target.path)) {
      parts.push(
        text.slice(copied, start - 1),
        `import.meta.resolve("${literal}")`,
      );
      copied = end + 1;
      continue;
    }
    parts.push(text.slice(copied, start), inPlaceOf(reference, literal));
    copied = end;
  }
  return parts.join("") + text.slice(copied);
}

/** The rewritten JSX pragmas of the first module that has any, as compiler options. */
export function jsxOptions({ modules }: Collector): Record<string, string> {
  for (const { links } of modules.values()) {
    const pragmas = links.flatMap(({ reference: { kind }, target }) =>
      kind.startsWith("jsx") && target && "specifier" in target
        ? [[kind, target.specifier.replace(JSX_RUNTIME, "")]]
        : []
    );
    if (pragmas.length > 0) return Object.fromEntries(pragmas);
  }
  return {};
}

/** Deno's graph lacks ambient modules and import.meta.resolve(), which follow the imports. */
function aliasedTarget(
  { kind, specifier }: Reference,
  aliases: ReadonlyMap<string, Target>,
): Target | undefined {
  const target = aliases.get(specifier);
  const applies = kind === "resolve" ||
    (kind === "declaration" && target && !("path" in target));
  return applies ? target : undefined;
}

function inPlaceOf({ kind, start, end }: Reference, literal: string): string {
  if (!kind.startsWith("jsx")) return literal;
  const source = literal.replace(JSX_RUNTIME, "");
  return start === end ? `/** @${kind} ${source} */ ` : source;
}
