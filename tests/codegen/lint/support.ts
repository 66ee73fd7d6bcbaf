import { assertEquals } from "@std/assert";
import { relative } from "@std/path";
import { analyze } from "../../../codegen/lint/analyze.ts";
import { TestProject } from "../../support/project.ts";

/** A project with the plugin's rules on, and no others. */
export function lintedProject(files, config = {}) {
  return new TestProject(files, {
    lint: { plugins: ["jsr:@talaria/kit/lint"], rules: { tags: [] } },
    ...config,
  });
}

async function lint(project, ...flags) {
  const { code, stdout, output } = await project
    .deno(["lint", "--json", ...flags]);
  const { diagnostics, errors } = JSON.parse(stdout || output);
  assertEquals(errors, []);
  const findings = diagnostics.map(({ filename, range, code }) => ({
    file: relative(project.root, new URL(filename, "file:").pathname),
    line: range.start.line,
    code: code.replace("talaria/", ""),
  }));
  return { code, findings };
}

/** Does what `gen analyze` does, in this process, which has TypeScript loaded already. */
export async function analyzed(project, shouldFix = false) {
  const result = await analyze({ cwd: project.root }, shouldFix);
  const shorten = (list) =>
    list.map((each) => ({ ...each, file: relative(project.root, each.file) }));
  return { findings: shorten(result.findings), fixed: shorten(result.fixed) };
}

/** The two places where the analyzers run. A finding is a `{ file, line, code }`. */
export const TOOLS = {
  "deno lint": {
    hasTypes: false,
    find: async (project) => (await lint(project)).findings,
    fix: (project) => lint(project, "--fix"),
  },
  "gen analyze": {
    hasTypes: true,
    find: async (project) => (await analyzed(project)).findings,
    async fix(project) {
      const { code, stdout, output } = await project
        .gen(["analyze", "--fix", "--json"]);
      return { code, ...JSON.parse(stdout || output) };
    },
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
