import {
  assert,
  assertEquals,
  assertMatch,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { InputError, jsonPeek, jsonPoke } from "@talaria/kit/tasks";
import { CORPUS, Folder } from "../../../support/project.ts";

Deno.test("a match has its path, value and raw text", () => {
  const text =
    `{ "it's": [1.0, 9007199254740993, /* c */ { "a": "\\u0041", }], "e": "" }`;
  assertEquals(jsonPeek({ text }, `$["it's"][*]`), [
    { path: "$['it\\'s'][0]", value: 1, raw: "1.0" },
    { path: "$['it\\'s'][1]", value: 2 ** 53, raw: "9007199254740993" },
    { path: "$['it\\'s'][2]", value: { a: "A" }, raw: '{ "a": "\\u0041", }' },
  ]);
  assertEquals(jsonPeek({ text }, "$.e").map(({ value }) => value), [""]);
  assertEquals(jsonPeek({ text }, "$.f"), []);
});

Deno.test("any root can be read, from a file or a text", () => {
  using folder = new Folder();
  for (const raw of ["[1]", '"a"', "1.50", "true", "null"]) {
    const expected = [{ path: "$", value: JSON.parse(raw), raw }];
    const text = `\ufeff// top\r\n${raw}\r\n`;
    folder.write({ "a.json": text });
    assertEquals(jsonPeek({ text }, "$"), expected);
    assertEquals(jsonPeek({ file: folder.path("a.json") }, "$"), expected);
  }
});

Deno.test("members come in the file's order, and a repeated one once", () => {
  for (const count of [3, 40]) {
    const names = Array.from({ length: count }, (_, index) => count - index);
    const text = `{"z":"old",${
      names.map((name) => `"${name}":${name}`)
    },"z":0}`;
    assertEquals(jsonPeek({ text }, "$.*").map(({ value }) => value), [
      0,
      ...names,
    ]);
  }
});

Deno.test("a very long array is searched", () => {
  const text = `[${"0,".repeat(150_000)}7]`;
  assertEquals(jsonPeek({ text }, "$[*]").length, 150_001);
});

Deno.test("bad input is an InputError with its place", () => {
  for (
    const [source, query, expected] of [
      [{ text: '{\n"a" 1}' }, "$", "2:5 json-syntax"],
      [{ text: "" }, "$", "1:1 json-syntax"],
      [{ text: "[]" }, "$[^1]", "1:1 query-syntax"],
      [{ file: "no such.json" }, "$", "1:1 file-not-found"],
      ["a.json", "$", "1:1 config-wrong-type"],
      [{ file: "a.json", text: "1" }, "$", "1:1 config-wrong-type"],
    ]
  ) {
    const [{ line, column, code }] = assertThrows(() =>
      jsonPeek(source, query), InputError).diagnostics;
    assertEquals(`${line}:${column} ${code}`, expected);
  }
});

Deno.test("the compliance suite passes, paths too", { ignore: !CORPUS }, () => {
  const { tests } = JSON.parse(
    Deno.readTextFileSync(`${CORPUS}/jsonpath/cts.json`),
  );
  assert(tests.length > 0);
  for (const { name, selector, document = null, ...test } of tests) {
    const run = () => jsonPeek({ text: JSON.stringify(document) }, selector);
    if (test.invalid_selector) {
      assertThrows(run, InputError, "", name);
      continue;
    }
    const matches = run();
    const found = ["value", "path"].map((key) => matches.map((at) => at[key]));
    const paths = test.results_paths ?? [test.result_paths];
    assert(
      (test.results ?? [test.result]).some((values, index) =>
        JSON.stringify([values, paths[index]]) === JSON.stringify(found)
      ),
      name,
    );
  }
});

Deno.test("a name that a dot cannot take is shown in brackets", () => {
  const hintFor = (run) => assertThrows(run, InputError).diagnostics[0].hint;
  for (
    const [query, mended] of [
      ["$.imports.@std/path", "$.imports['@std/path']"],
      ["$.tasks.test:unit", "$.tasks['test:unit']"],
      ["$..a/b[0].c", "$..['a/b'][0].c"],
      ["$['a.b'].it's", "$['a.b']['it\\'s']"],
      ['$.a."b:c"', "$.a['b:c']"],
      ["tasks.test:unit", "$.tasks['test:unit']"],
    ]
  ) {
    const hint = hintFor(() => jsonPeek({ text: "{}" }, query));
    assertStringIncludes(hint, `Did you mean ${mended}?`);
    assertEquals(jsonPeek({ text: "{}" }, mended), []);
  }
  assertStringIncludes(
    hintFor(() => jsonPoke({ text: "{}" }, "$.a:b[^1]", 1)),
    "$['a:b'][^1]?",
  );
  assertMatch(hintFor(() => jsonPeek({ text: "{}" }, "$.a[")), /^Write JSON/);
});

Deno.test("a large document gives the results of a small one", () => {
  const small =
    '{ "a": [{ "b": [1] }, { "b": [2, {}] }], "c": { "d": 2 }, "c": { "d": 1 } }';
  const padding = "\n".repeat(100_000);
  for (
    const query of [
      "$.a",
      "$.a[1].b[*]",
      "$.a[-1].b",
      "$.a[?@.b[0] == $.c.d]",
      "$.c.d",
      "$.a[2].e",
    ]
  ) {
    assertEquals(
      jsonPeek({ text: small + padding }, query),
      jsonPeek({ text: small }, query),
    );
    assertEquals(
      jsonPoke({ text: small + padding }, query, "7", { raw: true }).text,
      jsonPoke({ text: small }, query, "7", { raw: true }).text + padding,
    );
  }
  assertThrows(
    () => jsonPeek({ text: `{ "a": 1, "b": [1 2] }${padding}` }, "$.a"),
    InputError,
    "json-syntax",
  );
});

Deno.test("matches and edits that multiply are refused", () => {
  const text = `${"[".repeat(199)}"${"x".repeat(4e6)}"${"]".repeat(199)}`;
  assertThrows(() => jsonPeek({ text }, "$..*"), InputError, "json-too-large");
  assertThrows(
    () =>
      jsonPoke(
        { text: JSON.stringify(Array(99).fill("")) },
        "$[*]",
        "x".repeat(1e6),
      ),
    InputError,
    "json-too-large",
  );
});
