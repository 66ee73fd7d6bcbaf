import { assert, assertEquals } from "@std/assert";
import { Folder } from "../../../support/project.ts";
import {
  BLOB,
  packageReadme,
  problems,
  readmeOf,
  resolveIncludes,
} from "./support.ts";

// The limits grow with the heap, so these are the lowest.
process.getBuiltinModule("node:v8").getHeapStatistics = () => ({
  heap_size_limit: 2 ** 30,
});

const LINK = "[a](README.md)";

Deno.test("a readme of 5 MB is made", async () => {
  const part = `## Part\n\n- ${"Some words. ".repeat(80)}\n- ${LINK}\n\n`;
  const text = await readmeOf(part.repeat(5100));
  assertEquals(text.split(`[a](${BLOB}/README.md)`).length, 5101);
});

Deno.test("a text past the limit is refused before it is parsed", async () => {
  using folder = new Folder({
    "README.md": "\n".repeat(1_000_001),
    "main.md": "<!-- include README.md as code -->",
  });
  for (const task of [packageReadme, resolveIncludes]) {
    assertEquals(await problems(task, folder), [
      "README.md:1 markdown-too-large",
    ]);
  }
});

Deno.test("the links and headings of all included files count together", async () => {
  const half = "#\n".repeat(250_001);
  using folder = new Folder({
    "README.md": "<!-- include a.md -->\n<!-- include b.md -->",
    "a.md": half,
    "b.md": half,
  });
  const [problem] = await problems(packageReadme, folder);
  assert(/^b\.md:\d+ markdown-too-large$/.test(problem), problem);
});

Deno.test("includes that double are refused before the result is parsed", async () => {
  using folder = new Folder(
    Object.fromEntries(Array.from({ length: 21 }, (_, level) => [
      `${level}.txt`,
      level === 20 ? "x" : `<!-- include ${level + 1}.txt -->\n`.repeat(2),
    ])),
  );
  folder.write({
    "README.md": "<!-- include 0.txt -->",
    "quote.md": "> <!-- include 0.txt -->",
  });
  assertEquals(await problems(packageReadme, folder), [
    "README.md:1 markdown-too-large",
  ]);
  assertEquals(await problems(resolveIncludes, folder), [
    "README.md:1 markdown-too-large",
    "quote.md:1 markdown-too-large",
  ]);
});

// A scanner that went back over what is left open would not finish these.
Deno.test("a paragraph may leave any number of things open", async () => {
  const runs = Array.from({ length: 500 }, (_, count) => "`".repeat(count + 1));
  const open = ["[", "[](", "[](a (", '[](a "', "<!--", "<?", '<a b="'];
  const text = await readmeOf(
    [runs.join(" "), ...open.map((each) => each.repeat(50_000))]
      .map((each) => `a ${each}\n\n`).join("") + LINK,
  );
  assert(text.endsWith(`[a](${BLOB}/README.md)\n`));
});

Deno.test("quotes and lists nest 200 levels deep", async () => {
  assert((await readmeOf("> - ".repeat(100) + LINK)).includes(BLOB));
  using folder = new Folder({ "README.md": `A\n\n${"> ".repeat(201)}a` });
  assertEquals(await problems(packageReadme, folder), [
    "README.md:3 nesting-too-deep",
  ]);
});
