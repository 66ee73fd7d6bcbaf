import { assertEquals } from "@std/assert";
import { relative, toFileUrl } from "@std/path";
import { generate } from "../../../gen.ts";

export const OUTPUT = "generated/this_assembly.ts";

/** The strictest options that a user may compile with. */
export const STRICT = {
  noUnusedLocals: true,
  noUnusedParameters: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
};

/** Makes `deno lint` apply JSR's rule against slow types to the output. */
export const PUBLISHED = {
  name: "@acme/shop",
  version: "1.2.3",
  exports: `./${OUTPUT}`,
  compilerOptions: STRICT,
};

/** Generates, asserts that nothing was reported, and imports the output afresh. */
export async function generated(project, options = {}) {
  const { diagnostics } = await generate({ cwd: project.root, ...options });
  assertEquals(diagnostics, []);
  return await importOutput(project);
}

export function importOutput(project) {
  return import(`${toFileUrl(project.path(OUTPUT))}?${crypto.randomUUID()}`);
}

/** Generates, and gives the diagnostics with paths from the project's root. */
export async function problems(project, options = {}) {
  const { diagnostics } = await generate({ cwd: project.root, ...options });
  return diagnostics.map((found) => ({
    ...found,
    file: relative(project.root, found.file),
  }));
}

/** Each diagnostic of a deno.json as its code and the key or item at its place. */
export function codesAt(project, diagnostics) {
  const lines = project.read("deno.json").split("\n");
  return diagnostics.map(({ code, file, line, column }) => {
    if (file !== "deno.json") return `${code} ${file}`;
    const text = lines[line - 1].slice(column - 1);
    return `${code} ${/^"(.*?)"/.exec(text)?.[1] ?? text}`;
  });
}
