import { assert, assertEquals } from "@std/assert";
import { expandGlobSync } from "@std/fs";
import { REPOSITORY, run, succeeded } from "../support/project.ts";

const deno = async (...args) =>
  succeeded(await run(Deno.execPath(), args, { cwd: REPOSITORY }));
const { exports, version } = JSON.parse(
  Deno.readTextFileSync(`${REPOSITORY}/deno.json`),
);
const pathsOf = (...globs) =>
  globs.flatMap((glob) => [...expandGlobSync(glob, { root: REPOSITORY })]).map((
    { path },
  ) => path);
const textOf = (...globs) =>
  pathsOf(...globs).map((path) => Deno.readTextFileSync(path)).join("\n");
const manual = textOf("README.md", "docs/*.md");

Deno.test("the generator knows the package's version", async () => {
  assertEquals(
    (await deno("run", "gen.ts", "--version")).stdout.trim(),
    version,
  );
});

Deno.test("every export has a doc comment", async () => {
  await deno("doc", "--lint", ...Object.values(exports));
});

Deno.test("the examples of doc comments and of the manual type-check", async () => {
  await deno(
    "check",
    "--doc-only",
    "--config=tests/deno.json",
    "README.md",
    "docs",
    "bus",
    "codegen",
    "resources",
    "gen.ts",
  );
});

Deno.test("the manual has every diagnostic code, and the README every page", () => {
  const codes = [
    ...textOf("codegen/**/*.ts").matchAll(
      /^[^*\n]*\bcode: "([a-z]+(?:-[a-z]+)+)"/gm,
    ),
  ].map(([, code]) => code);
  assert(codes.length > 50);
  assertEquals(
    [...new Set(codes)].filter((code) => !manual.includes(`\`${code}\``)),
    [],
  );
  const pages = pathsOf("docs/*.md").map((path) =>
    path.slice(REPOSITORY.length + 1)
  );
  assertEquals(
    pages.filter((page) => !textOf("README.md").includes(`(${page})`)),
    [],
  );
});

Deno.test("the manual has every command and flag", async () => {
  async function undocumented(...command) {
    const { stdout } = await deno("run", "-A", "gen.ts", ...command, "--help");
    const flags = [...stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map((
      [, flag],
    ) => flag);
    const names = [
      ...stdout.split("Commands:")[1]?.matchAll(/^ {2}(?!help)(\w+)/gm) ?? [],
    ].map(([, name]) => name);
    const below = await Promise.all(
      names.map((name) => undocumented(...command, name)),
    );
    return [["gen", ...command].join(" "), ...flags].filter((text) =>
      !manual.includes(text)
    ).concat(...below);
  }
  assertEquals(await undocumented(), []);
});
