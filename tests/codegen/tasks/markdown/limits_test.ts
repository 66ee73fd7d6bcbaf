import { assert, assertEquals } from "@std/assert";
import { Folder } from "../../../support/project.ts";
import {
  BLOB,
  packageReadme,
  problems,
  readmeOf,
  resolveIncludes,
} from "./support.ts";

Deno.test("a text past the limit is refused before it is parsed", async () => {
  using folder = new Folder({
    "README.md": "- a\n".repeat(1_100_000),
    "main.md": "<!-- include README.md as code -->",
  });
  for (const task of [packageReadme, resolveIncludes]) {
    assertEquals(await problems(task, folder), [
      "README.md:1 markdown-too-large",
    ]);
  }
});

Deno.test("includes that double are refused before the result is parsed", async () => {
  using folder = new Folder(
    Object.fromEntries(Array.from({ length: 23 }, (_, level) => [
      `${level}.txt`,
      level === 22 ? "x" : `<!-- include ${level + 1}.txt -->\n`.repeat(2),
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

Deno.test("a block whose time would grow with its square is refused", async () => {
  const runs = Array.from({ length: 99 }, (_, count) => "`".repeat(count + 1));
  const openSpans = `a ${runs.join(" ")}${"b".repeat(50_000)}`;
  for (
    const block of ["[".repeat(100_000), openSpans, `${"> ".repeat(300)}a`]
  ) {
    using folder = new Folder({ "README.md": `A\n\n${block}` });
    assertEquals(await problems(packageReadme, folder), [
      "README.md:3 markdown-too-dense",
    ]);
  }
});

Deno.test("marks do not count in a long fence, nor in what follows it", async () => {
  const fence = `\`\`\`\n${"[[[[[[[[[[[[[[[[[[[\n".repeat(3400)}\`\`\`\n\n`;
  const text = await readmeOf(
    `${fence}${"!!!!!!!!!!!!!!!!!!\n\n".repeat(1200)}[a](README.md)`,
  );
  assert(text.startsWith(fence) && text.endsWith(`[a](${BLOB}/README.md)\n`));
});
