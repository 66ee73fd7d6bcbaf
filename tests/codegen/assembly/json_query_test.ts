import { assert, assertEquals, assertThrows } from "@std/assert";
import { InputError, startOf } from "../../../codegen/base/diagnostics.ts";
import { compileQuery } from "../../../codegen/base/json_query.ts";
import {
  jsonValueOf,
  parseJsonSource,
} from "../../../codegen/base/json_source.ts";
import { SourceText } from "../../../codegen/base/source_text.ts";
import { CORPUS } from "../../support/project.ts";

function select(text, query) {
  const root = parseJsonSource(new SourceText("a.json", text));
  return compileQuery(query, startOf("<query>"))(root);
}

function written(text, query) {
  return select(text, query).map(({ offset, length }) =>
    text.slice(offset, offset + length)
  );
}

Deno.test("a query gives the nodes as they stand in the text", () => {
  const text =
    '{ "b": 1.0, /* c */ "10": [2], "__proto__": 3, "a": 4, "a": 5 }';
  assertEquals(written(text, "$.*"), ["1.0", "[2]", "3", "5"]);
  assertEquals(written(text, "$['10'][-1]"), ["2"]);
  assertEquals(written(text, "$.__proto__"), ["3"]);
  assertEquals(written(text, "$.constructor"), []);
  assertEquals(written(text, "$..length"), []);
});

Deno.test("a query reaches as deep as JSON may nest", () => {
  const text = `${"[".repeat(199)}{"a":1}${"]".repeat(199)}`;
  assertEquals(written(text, "$..a"), ["1"]);
});

Deno.test("a bad query is an InputError", () => {
  for (
    const query of ["", "a.b", "$[", "$[?nope(@)]", `$[?${"(".repeat(1e5)}`]
  ) {
    const error = assertThrows(() => select("{}", query), InputError);
    assertEquals(error.diagnostics[0].code, "query-syntax");
  }
});

Deno.test("the JSONPath compliance suite passes", { ignore: !CORPUS }, () => {
  const { tests } = JSON.parse(
    Deno.readTextFileSync(`${CORPUS}/jsonpath/cts.json`),
  );
  assert(tests.length > 0);
  for (const { name, selector, document = null, result, results } of tests) {
    const run = () => select(JSON.stringify(document), selector);
    const allowed = result ? [result] : results;
    if (!allowed) assertThrows(run, InputError, "", name);
    else {
      const found = JSON.stringify(run().map(jsonValueOf));
      assert(allowed.some((each) => JSON.stringify(each) === found), name);
    }
  }
});
