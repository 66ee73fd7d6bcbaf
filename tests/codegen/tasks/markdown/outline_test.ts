import { assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { outlineOf } from "../../../../codegen/tasks/markdown/syntax/outline.ts";
import { parseMarkdown } from "./reference.ts";

const PREFIXES = [
  ...["", "", "", "", " ", "  ", "    ", "\t"],
  ...["- ", "  - ", "-\t", "* ", "1. ", ">", "> ", "> - ", "[^n]: "],
];
const LINES = [
  ...["", "", "", "some words", "```", "~~~", "---", "===", "***"],
  ...["# Heading [a](h.md)", "<!-- comment -->", "<div>", "<pre>", "</pre>."],
  ...["| [a](t.md) | b |", "| - | - |", "`a | [b](c)`", "-|:-"],
  ...["[r]: r.md", "[S]: <s.md> 'title'", "[r]:"],
];
const WORDS = [
  ...["a", " ", " ", "\\", "`", "``", '"', "'", "|", "!", "&amp;"],
  ...["[", "]", "![", "](", ")", "[]", "[r]", "[s]", "[^n]", "[a](b)"],
  ...["<", "x>", "<a id='u'>.", "<!--", "-->", "<?", "?>", "<http://x>"],
];

function assertSameAsMicromark(text) {
  const expected = { links: [], html: [], headings: [], references: [] };
  const definitions = [];
  (function visit({ type, position, destination, url, children = [] }) {
    const [start, end] = [position.start.offset, position.end.offset];
    if (destination) expected.links.push({ ...destination, url });
    if (type === "html") expected.html.push({ start });
    if (type === "heading") expected.headings.push({ end });
    if (type.endsWith("Reference")) expected.references.push({ start, end });
    if (/definition$/i.test(type)) definitions.push({ start });
    children.forEach(visit);
  })(parseMarkdown(text));
  expected.links.sort((left, right) => left.start - right.start);
  const outline = outlineOf(text);
  for (const [key, list] of Object.entries({ ...expected, definitions })) {
    const names = Object.keys(list[0] ?? {});
    const found = outline[key].map((each) =>
      Object.fromEntries(names.map((name) => [name, each[name]]))
    );
    assertEquals(found, list, key);
  }
}

Deno.test("the scanner finds what micromark finds", async () => {
  const words = fc.array(fc.constantFrom(...WORDS), { minLength: 1 })
    .map((each) => each.join(""));
  const line = fc.tuple(
    fc.constantFrom(...PREFIXES),
    fc.oneof(fc.constantFrom(...LINES), words),
  ).map((parts) => parts.join(""));
  await fc.assert(
    fc.property(
      fc.array(line, { minLength: 20, maxLength: 30 }),
      fc.constantFrom("\n", "\r\n"),
      (each, lineEnd) => assertSameAsMicromark(each.join(lineEnd)),
    ),
    { seed: 7, numRuns: 150, endOnFailure: true },
  );
});

Deno.test("it does so in the rare forms too", () => {
  for (
    const text of [
      "[x]: x.md\n\n- [x] done\n- [x]\n- a [x] b",
      "[^n]: a\n\n![^n] ![^n](a.png) [a][^n] [^m]",
      "[a](<>) [b]() [c](<d e>) [f](g(h)i) [j](k\\)) [l](m&amp;n (o))",
      "[a [b](c) d](e) ![a [b](c) <i>](d) [![a](b)](c) \\![a](b)",
      "<a@b.c> <a:b> <!--> [a](b) <![CDATA[ [c](d) ]]> <!X [e](f)>",
      "> <a\n> id='u'> [a](\n> b\n> 'c')",
      "-\n\n    [a](no.md)\n\n-\n    [a](b)\n\na\n2. b\n\n    [a](no.md)",
      "> a\n> b | c\n> -|-\n> ` | [a](b) `\n\n a \\| b\n-|-\n` | [a](no) `",
      "<b>\n[a](no.md)\n\na\n<b>\n[a](b)\r\r# c",
    ]
  ) assertSameAsMicromark(text);
});

Deno.test("where micromark departs from CommonMark, the scanner does not", () => {
  for (
    const text of [
      "    code\n\n2. item\n\n    [a](a.md)",
      "- item\n<b>\n  [a](a.md)",
      "[b](no.md (c(d)) [a](a.md)",
    ]
  ) assertEquals(outlineOf(text).links.map(({ url }) => url), ["a.md"], text);
});

Deno.test("a long block of any kind is read to its end", () => {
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
    assertSameAsMicromark(head + line.repeat(20));
  }
});

Deno.test("a long link stays whole", () => {
  const image = `![a b](data:${"A".repeat(20_000)})`;
  assertSameAsMicromark(`${"some words ".repeat(300)}[${image}](a.md)`);
});

Deno.test("what opens on one line may close far below", () => {
  const filler = "[no](no.md) and some words\n".repeat(5);
  const words = "some words\n".repeat(5);
  const cell = "[a](a.md) and some words ".repeat(3);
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
  ) assertSameAsMicromark(text);
});

Deno.test("a comment deep in a long paragraph has the paragraph's indentation", () => {
  const text = `> - Text\n${"a lazy line\n".repeat(900)}end <!-- c -->`;
  assertEquals(outlineOf(text).comments.map(({ indent }) => indent), [">   "]);
});
