import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { outlineOf } from "../../../../codegen/tasks/markdown/syntax/outline.ts";
import { parseMarkdown } from "../../../../codegen/tasks/markdown/syntax/parse.ts";
import { parseInWindows } from "../../../../codegen/tasks/markdown/syntax/windows.ts";

const PREFIXES = ["", "", "", "- ", "  ", "  - ", "    ", "> ", "> - ", "2. "];
const LINES = [
  "",
  "",
  "",
  "some words, which bring the end of the window a little nearer",
  "[a](a.md) ![b][r] [c [s] d](e.md) [^n]",
  "[r]: r.md",
  "[S]: s.md 'title'",
  "[^n]: note [x](x.md)",
  "`code [a](no.md)",
  "```",
  "# Heading",
  "---",
  "<!-- comment -->",
  "<div>",
  "| [a](t.md) | b |",
  "| - | - |",
];

function assertSameAsInOneGo(text) {
  const expected = { links: [], html: [], headings: [], references: [] };
  (function visit({ type, position, destination, children = [] }) {
    const start = position.start.offset;
    if (destination) expected.links.push(destination.start);
    if (type === "html") expected.html.push(start);
    if (type === "heading") expected.headings.push(start);
    if (type.endsWith("Reference")) expected.references.push(start);
    children.forEach(visit);
  })(parseMarkdown(text));
  expected.links.sort((left, right) => left - right);
  const outline = outlineOf(text);
  for (const [key, starts] of Object.entries(expected)) {
    assertEquals(outline[key].map(({ start }) => start), starts, key);
  }
}

Deno.test("parsing in windows finds what parsing in one go finds", async () => {
  const line = fc.tuple(fc.constantFrom(...PREFIXES), fc.constantFrom(...LINES))
    .map((parts) => parts.join(""));
  await fc.assert(
    fc.property(
      fc.array(line, { minLength: 600, maxLength: 700 }),
      fc.constantFrom("\n", "\r\n"),
      (each, lineEnd) => assertSameAsInOneGo(each.join(lineEnd)),
    ),
    { seed: 7, numRuns: 15, endOnFailure: true },
  );
});

Deno.test("one long block of any kind is cut into windows", () => {
  const words = "and then some more words";
  for (
    const [head, line] of [
      ["", `- [a](a.md) ${words}\n`],
      ["10. top\n", `    - [a](a.md) ${words}\n`],
      ["", `> [a](a.md) ${words}\n>\n`],
      ["- a | b\n  -|-\n", `  \`x | [a](a.md) \`${words}\n`],
      ["", `[a](a.md) \`x\n[b](no.md)\` ${words}\n`],
      ["> ", `[a b](a.md) \`x [b](no.md)\` ${words} `],
      ["[a](a.md)", ` ${words}`],
      ["[a](a.md)", "\n"],
      ["[r]\n\n", `[r]: r.md '${words}'\n`],
    ]
  ) {
    const text = head + line.repeat(20_000 / line.length);
    assert([...parseInWindows(text, new Set())].length > 2, line);
    assertSameAsInOneGo(text);
  }
});

Deno.test("a link that is longer than a window stays whole", () => {
  const image = `![a b](data:${"A".repeat(20_000)})`;
  assertSameAsInOneGo(`${"some words ".repeat(300)}[${image}](a.md)`);
});

Deno.test("what a window leaves open is read as in one go", () => {
  const filler = "[no](no.md) and some words\n".repeat(350);
  const words = "some words\n".repeat(900);
  const cell = "[a](a.md) and some words ".repeat(60);
  for (
    const text of [
      `Text <!--\n${filler}--> [a](a.md)`,
      `Text \`\`\n${filler}\`\` [a](a.md)`,
      `Text <img alt="\n${filler}"> [a](a.md)`,
      `[a \` b](no.md)\n${filler}\` [a](a.md)`,
      `![a \` b](no.png)\n${filler}\` [a](a.md)`,
      `[r]: r.md\n\n[r](a.md "\n${words}")`,
      `[r]\n\n[r]: r.md\n"${words}[no](no.md)"`,
      `${words}---\n`,
      `${cell}|${cell}|${cell}\n-|-|-\n\` | [a](a.md) \`\n`,
      `\ufeff[a](a.md) ${"b".repeat(3000)}\n\n`.repeat(4).replace("\ufeff", ""),
      `\`\`\`md\n${filler}\n# No\n\`\`\`\n[a](a.md)`,
      `<!--\n${filler}\n# No\n-->\n[a](a.md)`,
      `<table>\n${filler}</table>\n\n[a](a.md)`,
      `[r] [^n]\n\n${words}\n[r]:\n  r.md\n[^n]: a\n\n    [a](a.md)`,
    ]
  ) assertSameAsInOneGo(text);
});

Deno.test("a comment deep in a long paragraph has the paragraph's indentation", () => {
  const text = `> - Text\n${"a lazy line\n".repeat(900)}end <!-- c -->`;
  assertEquals(outlineOf(text).comments.map(({ indent }) => indent), [">   "]);
});
