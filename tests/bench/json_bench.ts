// Each group holds one task on documents that grow tenfold, from the size of a usual config.

import { jsonPeek, jsonPoke } from "@talaria/kit/tasks";
import { succeeded, TestProject } from "../support/project.ts";

const COUNTS = [30, 300, 3000];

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
  // How the engine's own parser grows, as caches fill and garbage gets older.
  "JSON.parse, for comparison": (
    text,
  ) => [JSON.parse(text.replaceAll("// bytes", ""))],
  "peek one value": (text) => jsonPeek({ text }, "$.name"),
  "peek descendants": (text) => jsonPeek({ text }, "$..version"),
  "poke every match": (text) => jsonPoke({ text }, "$..size", "1").matches,
  // The worst case for finding a line's start and end.
  "append everywhere, on one line": (text) =>
    jsonPoke({ text }, "$..tags[^1]", "b").matches,
};

let matches = 0;
addEventListener("unload", () => console.log(`${matches} matches in all`));

for (const [task, run] of Object.entries(TASKS)) {
  for (const count of COUNTS) {
    const text = documentOf(count, task.endsWith("one line") ? 0 : 2);
    Deno.bench(`${Math.round(text.length / 1000)} kB`, {
      group: task,
      baseline: count === COUNTS[1],
    }, () => void (matches += run(text).length));
  }
}

for (const count of COUNTS.slice(1)) {
  const text = documentOf(count, 2);
  const project = new TestProject();
  addEventListener("unload", () => project[Symbol.dispose]());
  Deno.bench(`${Math.round(text.length / 1000)} kB`, {
    group: "gen poke, as a whole process",
    baseline: count === COUNTS[1],
    n: 10,
    warmup: 1,
  }, async () => {
    project.write({ "a.json": text });
    succeeded(await project.gen(["poke", "a.json", "$..size", "1"]));
  });
}
