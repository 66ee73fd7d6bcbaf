import { assertEquals, assertStringIncludes } from "@std/assert";
import { build, problems, resx } from "./support.ts";

const { Strings, stringsFor, lookupString, code, diagnostics } = await build({
  "App.resx": resx({
    Plain: "Sold out",
    Swapped: "{1} after {0}, {1} again",
    Sparse: "{0} and {2}",
    Padded: "{01}{1}",
    Named: "Ship {item} to {place}, {item}!",
    Reserved: "{class} {culture} {stringCatalog} {__proto__} {größe}",
    Css: "a { margin: 0 } b {color:red} {} { {0 1} {-1} }",
    Mustache: "{{name}} {{0}}",
    Escaped: "{{{0}}} {{0}} {} }",
    Json: '{"a": {"b": {0}}} {{{0}}} {"c": {0}} }}',
    Table: "[{0,5}|{1,-5}|{2 , 7:F1}]",
    Due: "{when:yyyy-MM-dd} {sum:N2} {either:d}",
    Days: "{0} days",
    Day: "one day",
  }),
  "App.de.resx": resx({
    Named: "Nach {place}: {item}",
    Swapped: "nur {1}",
    Days: "{0}{1} Tage",
    Day: "{0} Tag",
    Due: "bald",
  }),
});

Deno.test("no placeholder gives a property", () => {
  assertEquals(Strings.Plain, "Sold out");
});

Deno.test("each distinct placeholder gives one parameter, in order", () => {
  assertEquals(Strings.Swapped("a", "b"), "b after a, b again");
  assertEquals(Strings.Sparse("a", "b"), "a and b");
  assertEquals(Strings.Padded("a"), "aa");
  assertEquals(Strings.Named("tea", "Mars"), "Ship tea to Mars, tea!");
  assertEquals(Strings.Reserved(1, 2, 3, 4, 5), "1 2 3 4 5");
  assertEquals([Strings.Swapped.length, Strings.Named.length], [2, 2]);
});

Deno.test("named placeholders take an object, and a date is none", () => {
  const args = { place: "Mars", item: "tea" };
  assertEquals(Strings.Named(args), "Ship tea to Mars, tea!");
  assertEquals(stringsFor("de").Named(args), "Nach Mars: tea");
  const instance = Object.assign(new (class Order {})(), args);
  assertEquals(Strings.Named(instance), "Ship tea to Mars, tea!");
  const when = Temporal.PlainDate.from("2024-02-29");
  assertEquals(
    Strings.Due(when, 1, 2),
    Strings.Due({ when, sum: 1, either: 2 }),
  );
  assertEquals(lookupString("Due", [when]), "2024-02-29  ");
  assertEquals(
    Strings.Reserved({
      class: 1,
      culture: 2,
      stringCatalog: 3,
      ["__proto__"]: 4,
      größe: 5,
    }),
    "1 2 3 4 5",
  );
});

Deno.test("a translation may reorder and leave out placeholders", () => {
  const de = stringsFor("de");
  assertEquals(de.Named("Tee", "Mars"), "Nach Mars: Tee");
  assertEquals(de.Swapped("a", "b"), "nur b");
  assertEquals(de.Due(new Date(), 1, 1), "bald");
});

Deno.test("braces that are no placeholder are text", () => {
  assertEquals(Strings.Css, "a { margin: 0 } b {color:red} {} { {0 1} {-1} }");
});

Deno.test("doubled braces are an escape only beside a placeholder", () => {
  assertEquals(Strings.Mustache, "{{name}} {{0}}");
  assertEquals(Strings.Escaped("x"), "{x} {0} {} }");
});

Deno.test("two braces that close two of the text are no escape", () => {
  assertEquals(Strings.Json(1), '{"a": {"b": 1}} {1} {"c": 1} }');
});

Deno.test("a placeholder that a translation breaks with a space is reported", async () => {
  const found = await problems({
    "App.resx": resx({ A: "{name}", B: "{0:N2}", C: "{a} { a } { b }" }),
    "App.de.resx": resx({ A: "{ name }", B: "{ 0:N2}", C: "{a} { a } { b }" }),
  });
  assertEquals(found.map(({ at }) => at), [
    "warning strings-spaced-placeholder App.de.resx:3",
    "warning strings-spaced-placeholder App.de.resx:4",
  ]);
});

Deno.test("an argument is never read as a format", () => {
  assertEquals(Strings.Sparse("{2}", "$& {{"), "{2} and $& {{");
});

Deno.test("alignment and formats apply", () => {
  assertEquals(Strings.Table("a", "b", 1.25), "[    a|b    |    1.3]");
  assertEquals(
    Strings.Due(new Date(2024, 1, 29), 1234.5, 7),
    "2024-02-29 1,234.50 7",
  );
});

Deno.test("a translation's own placeholder is optional, with one warning a file", () => {
  assertEquals(stringsFor("de").Days(3), "3 Tage");
  assertEquals(stringsFor("de").Days(3, " lange"), "3 lange Tage");
  assertEquals([Strings.Day(), stringsFor("de").Day(1)], ["one day", "1 Tag"]);
  assertStringIncludes(code, "(arg0: TextArgument, arg1?: TextArgument)");
  assertEquals(diagnostics.map(({ code }) => code), [
    "strings-extra-placeholder",
  ]);
  assertStringIncludes(diagnostics[0].message, '{1} in "Days", {0} in "Day"');
});

Deno.test("lookupString takes a key, and arguments in order or by name", () => {
  assertEquals(lookupString("Plain"), "Sold out");
  assertEquals(lookupString("Named", ["Tee", "Rom"], "de"), "Nach Rom: Tee");
  assertEquals(
    lookupString("Named", { place: "Rom", other: 1, item: "Tee" }, "de"),
    "Nach Rom: Tee",
  );
  assertEquals(lookupString("Sparse", { 2: "b", 0: "a" }), "a and b");
  assertEquals(lookupString("Swapped", { 1: "b" }), "b after , b again");
  assertEquals(lookupString("Days"), " days");
  for (const key of ["plain", "toString", "__proto__", ""]) {
    assertEquals(lookupString(key), undefined);
  }
});

Deno.test("one run reports every problem with placeholders, at its key", async () => {
  const found = await problems({
    "App.resx": resx({
      Mixed: "{0} {name}",
      Both: "{0:N2} {0:yyyy}",
      Typo: "{0:Q2}",
      Indexed: "{0}",
      Sum: "{0:C}",
    }),
    "App.de.resx": resx({ Indexed: "{name}", Sum: "{0:t}", Gone: "x" }),
  });
  assertEquals(found.map(({ at }) => at).sort(), [
    "error strings-conflicting-formats App.resx:4",
    "error strings-mixed-placeholders App.resx:3",
    "warning strings-conflicting-formats App.de.resx:4",
    "warning strings-mixed-placeholders App.de.resx:3",
    "warning strings-unknown-format App.resx:5",
    "warning strings-unknown-key App.de.resx:5",
  ]);
  assertStringIncludes(
    found.find(({ at }) => at.endsWith("placeholders App.resx:3")).message,
    '"Mixed"',
  );
});
