// Whole processes: a run of gen with nothing changed, and importing the package.

import { APP_CONFIG, APP_FILES } from "../package/app.ts";
import { succeeded, TestProject } from "../support/project.ts";

const project = new TestProject({
  ...APP_FILES,
  "empty.ts": "",
  "zod.ts": 'import "zod";',
  "kit.ts": 'import "@talaria/kit";',
}, { ...APP_CONFIG, imports: { zod: "npm:zod@4.6.7" } });
addEventListener("unload", () => project[Symbol.dispose]());
await project.git("init");
await project.git("add", ".");
await project.git("commit", "-m", "Start");
succeeded(await project.gen());

function timeRun(group, name, baseline, ...args) {
  Deno.bench(name, { group, baseline, n: 40, warmup: 3 }, async () => {
    succeeded(await project.deno(["run", ...args]));
  });
}

timeRun("gen", "empty deno run", true, "empty.ts");
timeRun("gen", "gen with nothing changed", false, "-A", "@talaria/kit/gen");
timeRun("import", "empty deno run", true, "empty.ts");
timeRun("import", "zod", false, "zod.ts");
timeRun("import", "@talaria/kit", false, "kit.ts");
