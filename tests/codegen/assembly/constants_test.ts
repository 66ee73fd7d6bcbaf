import { assertEquals, assertStringIncludes } from "@std/assert";
import { full, TestProject } from "../../support/project.ts";
import { codesAt, generated, OUTPUT, problems, PUBLISHED } from "./support.ts";

const HOST = `// Settings
{ "http": { "port": 8080, "path": "$(Raw)" }, "id": 9007199254740993,
  "hosts": [{ "name": "a", "port": "1" }, { "name": "b", "port": "2" }], }`;

full.test("constants, metadata and properties nest and keep or take their types", async () => {
  using project = new TestProject({
    "host.json": HOST,
    "docs/Guide.md": "",
    "docs/api/12. Readme (copy).txt": "",
    "themes/dark/inner/a.css": "",
    "themes/old/a.css": "",
  }, {
    ...PUBLISHED,
    talaria: {
      properties: { HttpTimeout: "10", Retries: 3, Fast: true, "A.B": "x;y" },
      project: ["Retries", "Fast", "A.B", "Version", {
        name: "HttpTimeout",
        type: "number",
        comment: "From the build",
      }],
      metadata: { "Support.Url": "https://example.com" },
      constants: {
        "Foo.Bar": "Baz",
        "Foo.Lines": "one\r\n  two\n",
        "Foo.List": "a;b",
        Http: true,
        "Http.Timeout": {
          value: "$(HttpTimeout)",
          type: "number",
          comment: "Seconds */",
        },
        Null: null,
        Negative: -1.5,
        Array: [1, "$(Retries)"],
        Object: { value: { a: ["$$(a)"] } },
        Text: { value: 12, type: "string" },
        Flag: { value: " False", type: "boolean" },
        Mask: { value: "0xFF", type: "number" },
        Big: { value: "-9007199254740993", type: "bigint" },
        Day: { value: "2024-02-29", type: "date" },
        Times: {
          value: ["2024-01-31T12:00", "2024-01-31 12:00:00.5+02:00"],
          type: "date",
        },
        Odd: { literal: "[1, 3, 5]" },
        Pair: { literal: "{ a: 'b' }" },
        Week: { literal: "7 * 24 // hours" },
        Port: { json: "host.json", query: "$.http.port" },
        Path: { json: ".\\host.json", query: "$.http.path" },
        Id: { json: "host.json", query: "$.id", type: "bigint" },
        B: { json: "host.json", query: "$.hosts[?@.name == 'b']" },
        Ports: { json: "host.json", query: "$.hosts[*].port", type: "number" },
        Themes: { folders: ["themes"], exclude: ["themes/old"] },
      },
      fileConstants: ["docs/**"],
    },
  });
  const properties = { HttpTimeout: "30", Retries: "4" };
  const { ThisAssembly } = await generated(project, { properties });
  assertEquals(ThisAssembly.Project, {
    Retries: 4,
    Fast: true,
    A: { B: "x;y" },
    Version: "1.2.3",
    HttpTimeout: 30,
  });
  assertEquals(ThisAssembly.Metadata, {
    Support: { Url: "https://example.com" },
  });
  assertEquals(ThisAssembly.Constants, {
    Foo: { Bar: "Baz", Lines: "one\r\n  two\n", List: "a;b" },
    Http: true,
    Http_Timeout: 30,
    Null: null,
    Negative: -1.5,
    Array: [1, "4"],
    Object: { a: ["$(a)"] },
    Text: "12",
    Flag: false,
    Mask: 255,
    Big: -9007199254740993n,
    Day: new Date(Date.UTC(2024, 1, 29)),
    Times: [
      new Date(Date.UTC(2024, 0, 31, 12)),
      new Date(Date.UTC(2024, 0, 31, 10, 0, 0, 500)),
    ],
    Odd: [1, 3, 5],
    Pair: { a: "b" },
    Week: 168,
    Port: 8080,
    Path: "$(Raw)",
    Id: 9007199254740993n,
    B: { name: "b", port: "2" },
    Ports: [1, 2],
    Themes: [{ name: "dark", path: "themes/dark" }],
    docs: {
      Guide: "docs/Guide.md",
      api: { _12_Readme_copy_: "docs/api/12. Readme (copy).txt" },
    },
  });
  const text = project.read(OUTPUT);
  assertStringIncludes(text, "/** Seconds *\\/ */\n  Http_Timeout: 30,");
  assertStringIncludes(text, "/** From the build */\n  HttpTimeout: 30,");

  project.write({
    "app.ts": `import { ThisAssembly } from "./${OUTPUT}";
const { Constants, Project } = ThisAssembly;
export const bar: "Baz" = Constants.Foo.Bar;
export const retries: 4 = Project.Retries;
export const odd: readonly [1, 3, 5] = Constants.Odd;
export const pair: "b" = Constants.Pair.a;
export const day: Date = Constants.Day;
export const guide: "docs/Guide.md" = Constants.docs.Guide;
export const theme: "dark" = Constants.Themes[0].name;
`,
  });
  await project.assertClean("app.ts", "generated");
});

Deno.test("a changed JSON file, a new folder and a new file reach the constants", async () => {
  using project = new TestProject({ "a.json": [1], "d/a/x.md": "" }, {
    talaria: {
      constants: {
        A: { json: "a.json" },
        F: { folders: "d", recursive: true },
      },
      fileConstants: "d",
    },
  });
  const read = async () => (await generated(project)).Constants;
  await read();
  project.write({ "a.json": [2] });
  assertEquals((await read()).A, [2]);
  Deno.mkdirSync(project.path("d/a/b"));
  assertEquals((await read()).F.map(({ path }) => path), ["d/a", "d/a/b"]);
  project.write({ "d/a/x.txt": "" });
  assertEquals((await read()).d.a.x, { md: "d/a/x.md", txt: "d/a/x.txt" });
});

Deno.test("a value that does not convert is an error", async () => {
  const wrong = {
    number: ["", "ten", "1,5", "1e999", "Infinity", "9007199254740993", null],
    boolean: ["yes", 1, {}],
    bigint: ["", "1.5", true],
    date: ["2023-02-29", "2024-13-01", "1/2/2024", "2024-01-01T25:00", 0],
    string: [null, {}],
  };
  const cases = Object.entries(wrong).flatMap(([type, values]) =>
    values.map((value) => ({ value, type }))
  );
  using project = new TestProject({}, { talaria: { constants: { ...cases } } });
  assertEquals(
    codesAt(project, await problems(project)),
    cases.map(() => "value-not-convertible value"),
  );
});

Deno.test("each mistake in a constant is reported at its place", async () => {
  using project = new TestProject({ "host.json": HOST, "bad.json": "{" }, {
    talaria: {
      project: [{ type: "number" }, { name: "Version", type: "number" }],
      constants: {
        Secret: "$(PATH)",
        Typo: { vaule: 1 },
        Both: { value: 1, literal: "1" },
        Stray: { value: 1, query: "$" },
        Type: { value: 1, type: "int" },
        Open: { literal: "[1, 3" },
        Two: { literal: "1, 2" },
        Escape: { literal: "1]; [2" },
        Empty: { literal: "" },
        Query: { json: "host.json", query: "$.[" },
        None: { json: "host.json", query: "$.nope" },
        Syntax: { json: "bad.json" },
        Lossy: { json: "host.json", query: "$.id" },
        "a-b": 1,
        "a b": 2,
        ["x.".repeat(200) + "x"]: 1,
      },
      fileConstants: ["nothing/**"],
    },
  });
  const found = await problems(project);
  assertEquals(codesAt(project, found), [
    "config-missing-key {",
    "value-not-convertible {",
    "property-undeclared Secret",
    "config-unknown-key vaule",
    "constant-source Typo",
    "constant-source Both",
    "config-unknown-key query",
    "config-wrong-value type",
    ...Array(4).fill("literal-syntax literal"),
    "query-syntax query",
    "query-no-match query",
    "json-syntax bad.json",
    "value-not-convertible host.json",
    "glob-no-match fileConstants",
    `nesting-too-deep ${"x.".repeat(200)}x`,
    "name-collision a b",
  ]);
  assertStringIncludes(
    found.at(-1).message,
    '"a b": it and "a-b" both become Constants.a_b',
  );
});
