import { assertEquals } from "@std/assert";
import { Folder, full, succeeded } from "../../../support/project.ts";
import { parseMarkdown } from "./reference.ts";
import {
  brief,
  flattened,
  lines,
  problems,
  readmeOf,
  resolveIncludes,
} from "./support.ts";

/** The blocks that a reader sees, as nested text. */
function shown(text) {
  const visit = ({ type, value, children }) =>
    type === "html"
      ? ""
      : children
      ? `${type}(${children.map(visit).join("").trim()})`
      : value.replace(/\s+/g, " ");
  return visit(parseMarkdown(text));
}

/**
 * Asserts that each `[main, flat]` is flattened so, and shows the same once it is
 * filled in, also after `deno fmt`. No rerun may change it.
 */
async function assertFitted(cases, files) {
  using folder = new Folder({
    ...files,
    ...Object.fromEntries(cases.map(([main], index) => [`${index}.md`, main])),
  });
  const options = {
    cwd: folder.root,
    files: cases.map((_, index) => `${index}.md`),
  };
  async function check() {
    const { files } = await resolveIncludes({ ...options, flatten: true });
    for (const [index, [, flat]] of cases.entries()) {
      const { text } = files.find(({ path }) =>
        path === folder.path(`${index}.md`)
      );
      assertEquals(shown(text), shown(flat), text);
    }
    return files;
  }
  const flats = await check();
  assertEquals(
    flats.map(({ text }) => text).sort(),
    cases.map(([, flat]) => flat).sort(),
  );
  await resolveIncludes(options);
  for (const format of [false, true]) {
    if (format) succeeded(await folder.deno(["fmt", ...options.files]));
    for (const [index, [, flat]] of cases.entries()) {
      const text = folder.read(`${index}.md`);
      assertEquals(shown(text), shown(flat), text);
    }
    const again = await resolveIncludes(options);
    assertEquals(
      [again.files.filter(({ changed }) => changed), again.warnings],
      [[], []],
    );
    await check();
  }
}

const HEAD = "| a | b |\n| - | - |\n";
const ROWS = "| 3 | 4 |\n| 5 | 6 |\n";
const quoted = (text) => text.replace(/^(?=.)/gm, "> ");

full.test("content stays in its cell, and rows join their table", () =>
  assertFitted([
    [
      `${HEAD}| <!-- include or.txt --> | on |\n`,
      `${HEAD}| \`on \\| off\` \\| x | on |\n`,
    ],
    [
      `${HEAD}| 1 | <!-- include long.txt --> |\n`,
      `${HEAD}| 1 | One two<br><br>Three |\n`,
    ],
    [`${HEAD}<!-- include rows.txt -->\n`, HEAD + ROWS],
    [
      `${HEAD}| 1 | 2 |\n\n<!-- include rows.txt -->\n`,
      `${HEAD}| 1 | 2 |\n${ROWS}`,
    ],
    [
      `${HEAD}<!-- include rows.txt -->\n<!-- include bare.txt -->\n| 9 | 9 |\n`,
      `${HEAD}${ROWS}7 | 8\n| 9 | 9 |\n`,
    ],
    [
      `${HEAD}<!-- include rows.txt -->\n\n| 0 | 0 |\n\n<!-- rows.txt -->\n`,
      HEAD + ROWS,
    ],
    [quoted(`${HEAD}<!-- include rows.txt -->\n`), quoted(HEAD + ROWS)],
    [`${HEAD}<!-- include table.txt -->\n`, `${HEAD}\n${HEAD}${ROWS}`],
  ], {
    "or.txt": "`on | off` \\| x",
    "long.txt": "One\ntwo\n\nThree",
    "rows.txt": ROWS,
    "bare.txt": "7 | 8",
    "table.txt": HEAD + ROWS,
  }));

full.test("a directive that opens a sentence renders", () =>
  assertFitted([
    ["<!-- include name.txt --> is [new](/).\n", "Shop is [new](/).\n"],
    [
      "<!-- include name.txt -->Old<!-- name.txt --> is new.\n",
      "Shop is new.\n",
    ],
    ["> <!-- include name.txt --> is new.\n", "> Shop is new.\n"],
    ["- <!-- include name.txt --> is new.\n", "- Shop is new.\n"],
    [
      "We made\n<!-- include name.txt --> for you.\n",
      "We made\nShop for you.\n",
    ],
  ], { "name.txt": "Shop\n" }));

Deno.test("blocks in a cell are a warning", async () => {
  using folder = new Folder({
    "main.md": `${HEAD}| 1 | <!-- include a.txt --> |\n`,
    "a.txt": "# A\nB",
  });
  const { warnings } = await resolveIncludes({ cwd: folder.root });
  assertEquals(brief(folder, warnings), ["main.md:3 include-blocks-in-cell"]);
});

Deno.test("a link to a heading outside the section leads to its file", async () => {
  const links = (file) =>
    `[a](#sub) [b](${file}#Two) [c](#host) [d](${file}#spot) [e][]`;
  const files = {
    "d/a b.md": lines(
      "# One",
      links(""),
      "## Sub",
      "# Two",
      '<a name="spot"></a>',
      "",
      "[e]: #two",
    ),
  };
  assertEquals(
    await flattened({ "main.md": "<!-- include d/a b.md#one -->", ...files }),
    lines("# One", links("d/a%20b.md"), "## Sub", "", "[e]: d/a%20b.md#two"),
  );
  assertEquals(
    await flattened({ "main.md": "<!-- include d/a b.md -->", ...files }),
    files["d/a b.md"],
  );
});

const CALL = "const result = handlers[name](input);";

Deno.test("a file that is not Markdown keeps its bytes, in the readme too", async () => {
  const files = {
    "d/run.ts": `${CALL}\n// <!-- include gone.md -->\n`,
    "d/ci.yml": "---\na: '[b](c)'\n---\nd: 1\n",
    "d/tool": "#!/bin/sh\necho [a](run.ts)\n",
    "d/Makefile": "a:\n\techo [a](run.ts)\n",
    "d/LICENSE": "See section [4](b).\n\n[year]: 2020\n",
    "d/Jenkinsfile": `${CALL}\n`,
    "d/CMakeLists.txt": `${CALL}\n`,
    "d/part.html": `<p>\n\n${CALL}\n`,
    "d/index.html": '<!DOCTYPE html>\n<script src="run.ts"></script>\n',
  };
  for (const [name, text] of Object.entries(files)) {
    assertEquals(await readmeOf(`<!-- include ${name} -->`, {}, files), text);
  }
});

Deno.test("text, HTML and a bare name are Markdown where the content shows it", async () => {
  const cases = [
    ["NOTES", "[a](logo.png) [b](b)", "[a](d/logo.png) [b](d/b)"],
    ["a.html", '<img src="gone.png">', '<img src="d/gone.png">'],
    ["b.txt", "[a](gone.md)", "[a](d/gone.md)"],
    ["c.txt", "<!-- include b.txt -->", "[a](d/gone.md)"],
    ["d.txt", "---\na: 1\n---\nText", "Text"],
    ["e.txt#b", "# A\n# B\n[a](b)", "# B\n[a](d/b)"],
    ["f.txt#L2", "A\n[a](logo.png)\nC", "[a](logo.png)"],
    ["g.html#b", "<!-- #region b -->\n<b>\n<!-- #endregion -->", "<b>"],
  ];
  assertEquals(
    await flattened({
      "main.md": cases.map(([name]) => `<!-- include d/${name} -->`).join(
        "\n\n",
      ),
      "d/logo.png": "",
      ...Object.fromEntries(
        cases.map(([name, text]) => [`d/${name.split("#")[0]}`, text]),
      ),
    }),
    `${cases.map(([, , flat]) => flat).join("\n\n")}\n`,
  );
});

Deno.test("a file, a region or some lines go in as a fenced block", async () => {
  const files = {
    "d/run.mts": lines(
      "function main() {",
      "  // #region Call",
      `  ${CALL}`,
      "",
      "  /* #region inner */",
      "    more();",
      "  /* #endregion */",
      "  // #endregion",
      "}",
    ).replaceAll("\n", "\r\n"),
    "d/a.md": "````\n[a](b)\n````\n<!-- include gone.md -->",
    "a.xml":
      "<a>\n  <!-- #b -->\n  <b><!-- #v -->1.2<!-- #v --></b>\n  <!-- #b -->\n</a>",
    "Dockerfile": "FROM a\n",
  };
  for (
    const [target, ...expected] of [
      ["d/run.mts#call as code", "```ts", CALL, "", "  more();", "```"],
      ["d/run.mts#inner as code js", "```js", "more();", "```"],
      [
        "d/run.mts#L1-L2 as code",
        "```ts",
        "function main() {",
        "  // #region Call",
        "```",
      ],
      ["d/a.md as code", "`````md", files["d/a.md"], "`````"],
      ["a.xml#b as code", "```xml", "<b><!-- #v -->1.2<!-- #v --></b>", "```"],
      ["a.xml#v", "1.2"],
      ["Dockerfile as code", "```dockerfile", "FROM a", "```"],
    ]
  ) {
    assertEquals(
      await readmeOf(`<!-- include ${target} -->`, {}, files),
      lines(...expected),
    );
  }

  using folder = new Folder({
    ...files,
    "main.md":
      "1. <!-- include Dockerfile as code -->\n   Old\n   <!-- Dockerfile -->\n",
    "bad.md":
      "<!-- include d/run.mts#cal as code -->\n<!-- include d/run.mts#L9-L10 -->",
  });
  await resolveIncludes({ cwd: folder.root, files: "main.md" });
  assertEquals(
    folder.read("main.md"),
    "1. <!-- include Dockerfile as code -->\n   ```dockerfile\n   FROM a\n   ```\n   <!-- Dockerfile -->\n",
  );
  assertEquals(await problems(resolveIncludes, folder, { files: "bad.md" }), [
    "bad.md:1 include-anchor-not-found",
    "bad.md:2 include-anchor-not-found",
  ]);
});
