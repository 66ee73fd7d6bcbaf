// `deno test --doc` runs the plain `ts` blocks of the manual. This runs the
// examples that need a project: each page gets one, and its blocks apply in order.
//
//   ```json file=a.json       writes the file; a deno.json also links this checkout
//   ```ts ignore file=a.ts    the same; it is type-checked, unless `wrong` follows
//   ```console                runs each `$ ` line; the lines below must be in its output
//   ```console fails          the same, for commands that exit with a failure

import { assert, assertEquals } from "@std/assert";
import { expandGlobSync } from "@std/fs";
import { relative } from "@std/path";
import { parse } from "jsonc-parser";
import { fromMarkdown } from "mdast-util-from-markdown";
import { PATH_WITH_DENO } from "./support/programs.ts";
import { REPOSITORY, run, succeeded, TestProject } from "./support/project.ts";

function codeBlocks(node) {
  if (node.type !== "code") return node.children?.flatMap(codeBlocks) ?? [];
  const flags = node.meta?.split(" ") ?? [];
  return [{
    ...node,
    flags,
    file: flags.find((flag) => flag.startsWith("file="))?.slice(5),
  }];
}

async function runSession(project, { value, flags }) {
  for (const step of value.split(/^\$ /m).slice(1)) {
    const [command, ...expected] = step.trimEnd().split("\n");
    const { code, stdout } = await run("sh", ["-c", `exec 2>&1; ${command}`], {
      cwd: project.root,
      env: { PATH: PATH_WITH_DENO },
    });
    assertEquals(
      code !== 0,
      flags.includes("fails"),
      `${command} exited with ${code}:\n${stdout}`,
    );
    let from = 0;
    for (
      const line of expected.map((line) => line.trim()).filter((line) =>
        line !== "..."
      )
    ) {
      const found = stdout.indexOf(line, from);
      assert(found >= 0, `${command} did not print "${line}":\n${stdout}`);
      from = found + line.length;
    }
  }
}

// examples/orders_test.ts runs the guide, in the project that its browser needs too.
const where = { root: REPOSITORY, exclude: ["docs/guide.md"] };
const pages = ["README.md", "docs/*.md"]
  .flatMap((glob) => [...expandGlobSync(glob, where)]);
assert(pages.length > 1, "The manual was not found");

const projects = new DisposableStack();
addEventListener("unload", () => projects.dispose());

// Each `deno check` takes seconds, so pages whose config does not bear on it share one.
const unchecked = [];
function hasPlainConfig(project) {
  return Object.keys(parse(project.read("deno.json"))).every((key) =>
    ["links", "lint", "talaria", "tasks", "version"].includes(key)
  );
}

for (const { path } of pages) {
  const blocks = codeBlocks(fromMarkdown(Deno.readTextFileSync(path)))
    .filter(({ lang, file, flags }) =>
      file || lang === "console" || flags.includes("ignore")
    );
  if (blocks.length === 0) continue;

  Deno.test(`the examples of ${relative(REPOSITORY, path)} work`, async () => {
    const project = projects.use(new TestProject());
    const modules = new Set();
    for (const block of blocks) {
      const { lang, file, flags, value, position } = block;
      assert(
        file || lang === "console",
        `Nothing runs the example on line ${position.start.line}`,
      );
      if (!file) await runSession(project, block);
      else if (file === "deno.json") {
        project.configure({ ...parse(value), links: [REPOSITORY] });
      } else project.write({ [file]: `${value}\n` });
      if (lang === "ts") {
        modules[flags.includes("wrong") ? "delete" : "add"](file);
      }
    }
    const paths = [...modules].map((name) => project.path(name));
    if (hasPlainConfig(project)) unchecked.push(...paths);
    else if (paths.length > 0) {
      succeeded(await project.deno(["check", ...paths]));
    }
  });
}

Deno.test("the modules of the pages above type-check", async () => {
  assert(unchecked.length > 0, "No page has run");
  using project = new TestProject();
  succeeded(await project.deno(["check", "--config=deno.json", ...unchecked]));
});
