// Whole processes: generating ten times the strings, and importing the Humanizer output.

import { join } from "@std/path";
import { OUTPUT, resx } from "../codegen/assembly/strings/support.ts";
import { CORPUS, succeeded, TestProject } from "../support/project.ts";
import { compareMemory, forgetRuns } from "./peak_memory.ts";

const COUNTS = [3_000, 30_000];

function projectOf(files) {
  const project = new TestProject(files);
  addEventListener("unload", () => project[Symbol.dispose]());
  return project;
}

const projects = COUNTS.map((count) => {
  const texts = (word) =>
    resx(Object.fromEntries(Array.from({ length: count }, (_, index) => [
      `Page${index % (count / 20)}_Text${index}`,
      index % 2 ? `${word} ${index}` : `${word} {0}, ${index} {1:N2}`,
    ])));
  const project = projectOf({
    "App.resx": texts("Hello"),
    "App.de.resx": texts("Hallo"),
  });
  Deno.bench(`${count} strings in 2 locales`, {
    group: "generate",
    baseline: count === COUNTS[0],
    n: 5,
    warmup: 1,
  }, async () => {
    forgetRuns(project);
    succeeded(await project.gen());
  });
  return project;
});
await compareMemory("strings", projects);

if (CORPUS) {
  const folder = join(CORPUS, "humanizer");
  const project = projectOf({
    ...Object.fromEntries(
      [...Deno.readDirSync(folder)].map((
        { name },
      ) => [name, Deno.readFileSync(join(folder, name))]),
    ),
    "empty.ts": "",
    "import.ts": `import "./${OUTPUT}";`,
    "use.ts": `import { stringsFor } from "./${OUTPUT}";
      stringsFor("de").DateHumanize.MultipleDaysAgo(3);`,
  });
  succeeded(await project.gen());
  for (
    const [name, script] of Object.entries({
      "empty deno run": "empty.ts",
      "import the Humanizer output": "import.ts",
      "import it and use a German string": "use.ts",
    })
  ) {
    Deno.bench(name, {
      group: "start",
      baseline: script === "empty.ts",
      n: 40,
      warmup: 3,
    }, async () => void succeeded(await project.deno(["run", script])));
  }
}
