import { assert, assertEquals } from "@std/assert";
import { jsonPeek, jsonPoke } from "@talaria/kit/tasks";
import * as fc from "fast-check";

// In each case, `«` and `»` enclose what the poke adds.
const CASES = [
  ["$.b", '{\n  "a": 1.0«,» // about a\n«  "b": 2\n»}\n'],
  ["$.b", '{\r\n\t"a": 9007199254740993, /* a */ // a\r\n«\t"b": 2,\r\n»}'],
  ["$.b", '{\n  "a": 1«,\n  "b": 2»\n  // "c": 3\n}'],
  ["$.b", '{ "a": 1«,» // a\n«  "b": 2\n»}'],
  ["$.b", '{\n  "a": 1«,\n  "b": 2» }'],
  ["$.b", '{ "a": 1 /* a */«, "b": 2» }'],
  ["$.b", '{"a":1,«"b":2,»}'],
  ["$.b", '{«\n  "b": 2\n»}\n'],
  ["$.b", '{\n  // none yet \n«  "b": 2\n»}'],
  ["$.a.b", '{ "a": {« "b": 2 »} }'],
  ["$.a.b", '{\n    "a": {«\n        "b": 2\n    »}\n}'],
  ["$.b.c", '{\n\t"a": 1«,\n\t"b": {\n\t\t"c": 2\n\t}»\n}'],
  ["$.a[^1]", '{\n  "a": [«2»]\n}'],
  ["$[^1]", "[\n  0, 1«, 2»\n]"],
  ["$[^1].b", '[{\n\t"a": 1\n}«, {\n\t"b": 2\n}»]'],
  ["$[^2]", "[\n  0, // zero\n«  2,\n»  // one\n  1\n]"],
  ["$[^2]", "[ // list\n«  2,\n»  1\n]"],
  ["$[^2]", "[0, «2, »1]"],
  ["$[^3]", "[«2,»0,1]"],
];

Deno.test("a new entry follows the layout around it", () => {
  for (const [query, marked] of CASES) {
    assertEquals(
      jsonPoke({ text: marked.replace(/«.*?»/gs, "") }, query, "2").text,
      marked.replace(/[«»]/g, ""),
    );
  }
});

Deno.test("a replaced list keeps its form, and a long new one gets lines", () => {
  const poked = (text, value) => jsonPoke({ text }, "$.a", value).text;
  assertEquals(
    poked('{\n "a": [\n  1\n ] // a\n}', ["2", "3"]),
    '{\n "a": [\n  2,\n  3\n ] // a\n}',
  );
  const long = ["x".repeat(40), "y".repeat(40)];
  assertEquals(poked("{}", long), JSON.stringify({ a: long }, null, 2));
});

Deno.test("in any layout, a poke adds its value and removes nothing", async () => {
  const trivia = fc.array(
    fc.constantFrom(" ", "\t", "\n", "\r\n", "/* , ] */", "/*\n*/", "// },\n"),
    { maxLength: 3 },
  ).map((parts) => parts.join(""));
  const items = fc.array(
    fc.tuple(trivia, fc.constantFrom("1.0", '"//"', "[\n]", "{}"), trivia),
    { maxLength: 3 },
  );
  const valueOf = (text) => jsonPeek({ text }, "$")[0].value;
  await fc.assert(
    fc.property(
      fc.tuple(items, trivia, fc.boolean(), fc.boolean(), fc.nat()),
      ([items, end, hasComma, isObject, seed]) => {
        const body =
          items.map(([before, value, after], index) =>
            before + (isObject ? `"k${index}":` : "") + value + after
          ).join(",") + (hasComma && items.length > 0 ? "," : "") + end;
        const text = isObject ? `{${body}}` : `[${body}]`;
        const back = seed % (items.length + 1);
        const value = { x: [1] };
        const after =
          jsonPoke({ text }, isObject ? "$.new" : `$[^${back + 1}]`, value)
            .text;
        assertEquals(
          valueOf(after),
          isObject
            ? { ...valueOf(text), new: value }
            : valueOf(text).toSpliced(items.length - back, 0, value),
        );
        let at = 0;
        for (const kept of items.length > 0 ? text : text.replace(/\s/g, "")) {
          at = after.indexOf(kept, at) + 1;
          assert(at > 0, after);
        }
      },
    ),
    { seed: 7, numRuns: 2000 },
  );
});
