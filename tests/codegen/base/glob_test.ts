import { assertEquals } from "@std/assert";
import { relative } from "@std/path";
import { generated } from "../../support/outcome.ts";
import { Folder } from "../../support/project.ts";

const NAMES = [
  "Data/a.txt",
  "Data/B.TXT",
  "Data/[id].md",
  "Data/.env",
  "Data/.well-known/c.json",
  "Data/node_modules/d.txt",
  "Data/old/e.txt",
  "Data/ヘルプ (1)/f g.txt",
];

Deno.test("globs match the same files on every system", async (t) => {
  using folder = new Folder(
    Object.fromEntries(NAMES.map((name) => [name, name])),
  );
  Deno.symlinkSync(folder.path("Data"), folder.path("Data/old/loop"));
  Deno.symlinkSync(folder.path("nowhere"), folder.path("Data/broken.txt"));
  const cases = [
    [["Data/*.txt"], ["Data/B.TXT", "Data/a.txt"]],
    [["data\\*\\*.txt"], ["Data/old/e.txt", "Data/ヘルプ (1)/f g.txt"]],
    [["./Data/", "!Data/old", "!**/?.txt"], [
      "Data/[id].md",
      "Data/ヘルプ (1)/f g.txt",
    ]],
    [["Data/[id].md", "Data/ヘルプ (1)/*"], [
      "Data/[id].md",
      "Data/ヘルプ (1)/f g.txt",
    ]],
    [["{Data/a.txt,Data/*/e.txt,Data/B.*}", "!{x/y,Data/B.*}"], [
      "Data/a.txt",
      "Data/old/e.txt",
    ]],
    [["Data/**/.well-known/*"], ["Data/.well-known/c.json"]],
    [["Data/**/{d,e}.txt", "Data/old/e.txt"], ["Data/old/e.txt"]],
  ];
  for (const [include, expected] of cases) {
    await t.step(include.join(" "), async () => {
      folder.write({ "deno.json": { talaria: { resources: { include } } } });
      const { inputs } = await generated(folder);
      assertEquals(
        inputs.slice(1).map((path) => relative(folder.root, path)).sort(),
        expected,
      );
    });
  }
});

Deno.test("by default, sources leave out tests, other projects and what deno.json excludes", async () => {
  const others = [
    "a_test.ts",
    "b.test.ts",
    "c_bench.ts",
    "dist/d.ts",
    "tool/e.ts",
    "node_modules/f.ts",
  ];
  using folder = new Folder({
    "deno.json": { exclude: ["dist/"] },
    "tool/deno.json": {},
    ...Object.fromEntries(
      [...others, "src/latest.ts"].map((name) => [name, ""]),
    ),
  });
  assertEquals((await generated(folder)).inputs, [
    folder.path("deno.json"),
    folder.path("src/latest.ts"),
  ]);
});
