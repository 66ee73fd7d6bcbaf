import { assertEquals } from "@std/assert";
import { relative } from "@std/path";
import { TestProject } from "../../support/project.ts";

/** A project with the plugin's rules on, and no others. */
export function lintedProject(files, config = {}) {
  return new TestProject(files, {
    lint: { plugins: ["jsr:@talaria/kit/lint"], rules: { tags: [] } },
    ...config,
  });
}

/** The two places where the analyzers run. `find` gives `{ file, line, code }`s. */
export const TOOLS = {
  "deno lint": {
    async find(project) {
      const { stdout, output } = await project.deno(["lint", "--json"]);
      const { diagnostics, errors } = JSON.parse(stdout || output);
      assertEquals(errors, []);
      return diagnostics.map(({ filename, range, code }) => ({
        file: relative(project.root, new URL(filename, "file:").pathname),
        line: range.start.line,
        code: code.replace("talaria/", ""),
      }));
    },
    fix: (project) => project.deno(["lint", "--fix"]),
  },
  "gen analyze": {
    async find(project) {
      const { stdout, output } = await project.gen(["analyze", "--json"]);
      return JSON.parse(stdout || output).findings;
    },
    fix: (project) => project.gen(["analyze", "--fix"]),
  },
};

/** Code in which `«old¦new»` marks what a fix changes, before that fix. */
export const before = (text) => text.replace(/«([^¦]*)¦[^»]*»/g, "$1");
/** The same code after it. */
export const after = (text) => text.replace(/«[^¦]*¦([^»]*)»/g, "$1");

/** The findings that comments such as `// ! some-code` ask for on their lines. */
export function marked(files) {
  return Object.entries(files).flatMap(([file, text]) =>
    before(text).split("\n").flatMap((line, index) =>
      /\/\/ ! (.+)/.exec(line)?.[1].trim().split(" ")
        .map((code) => ({ file, line: index + 1, code })) ?? []
    )
  );
}

export function assertFindings(actual, expected) {
  const texts = (findings) =>
    findings.map(({ file, line, code }) => `${file}:${line} ${code}`).sort();
  assertEquals(texts(actual), texts(expected));
}

export function mapFiles(files, change) {
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, change(text)]),
  );
}
