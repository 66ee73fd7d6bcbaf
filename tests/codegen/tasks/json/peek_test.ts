import { assert, assertEquals, assertThrows } from "@std/assert";
import { InputError, jsonPeek } from "@talaria/kit/tasks";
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
