// Each group holds one task on a document of the usual size and on one ten times as large.

import { jsonPeek, jsonPoke } from "@talaria/kit/tasks";
import { applyEdits, modify } from "npm:jsonc-parser@^3.3.1";

const USUAL = 300;

function documentOf(count, indent) {
  const packages = Array.from({ length: count }, (_, index) => [
    `package-${index}`,
    { version: `1.${index}.0`, size: index * 7, tags: ["a", `t${index % 9}`] },
  ]);
  const text = JSON.stringify(
    { name: "app", packages: Object.fromEntries(packages) },
    null,
    indent,
  );
  return indent ? text.replace(/"size": \d+,/g, "$& // bytes") : text;
}

const TASKS = {
  "peek one value": (text) => jsonPeek({ text }, "$.name"),
  "peek descendants": (text) => jsonPeek({ text }, "$..version"),
  "peek by filter": (text) => jsonPeek({ text }, "$.packages[?@.size > 70]"),
  "poke one value": (text) => jsonPoke({ text }, "$.name", "shop").matches,
  "poke every match": (text) => jsonPoke({ text }, "$..size", "1").matches,
  "append everywhere": (text) => jsonPoke({ text }, "$..tags[^1]", "b").matches,
};

let matches = 0;
addEventListener("unload", () => console.log(`${matches} matches in all`));

for (const [layout, indent] of [["indented", 2], ["on one line", 0]]) {
  for (const [task, run] of Object.entries(TASKS)) {
    for (const count of [USUAL, USUAL * 10]) {
      const text = documentOf(count, indent);
      Deno.bench(`${Math.round(text.length / 1000)} kB`, {
        group: `${task}, ${layout}`,
        baseline: count === USUAL,
      }, () => void (matches += run(text).length));
    }
  }
}

const text = documentOf(USUAL, 2);
Deno.bench("jsonPoke", { group: "add a property", baseline: true }, () => {
  matches += jsonPoke({ text }, "$.license", "MIT").matches.length;
});
Deno.bench("jsonc-parser's modify", { group: "add a property" }, () => {
  const edits = modify(text, ["license"], "MIT", { formattingOptions: {} });
  matches += Number(applyEdits(text, edits) !== text);
});
