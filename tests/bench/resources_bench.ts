// Ten times the files must cost at most twelve times the time and the memory.

import { generate } from "@talaria/kit/gen";
import { assert } from "@std/assert";
import { succeeded, TestProject } from "../support/project.ts";

const COUNTS = [1_000, 10_000];

function projectWith(count, talaria) {
  const project = new TestProject({}, { talaria });
  for (let index = 0; index < count; index++) {
    const name = `assets/group ${index % 20}/file-${index}`;
    const size = 200 + index * 37 % 4000;
    project.write(
      index % 2
        ? { [`${name}.png`]: crypto.getRandomValues(new Uint8Array(size)) }
        : { [`${name}.md`]: `"Línea" ${index}\n`.repeat(size / 14) },
    );
  }
  addEventListener("unload", () => project[Symbol.dispose]());
  return project;
}

function forgetRuns(project) {
  for (const name of ["generated", ".talaria"]) {
    if (project.has(name)) project.remove(name);
  }
}

/** How far a first run raises a process's peak memory, in MiB. */
async function memoryOf(project) {
  forgetRuns(project);
  const script = `
    import { generate } from "@talaria/kit/gen";
    const before = process.resourceUsage().maxRSS;
    if (!(await generate()).ok) Deno.exit(1);
    console.log((process.resourceUsage().maxRSS - before) / 1024);`;
  project.write({ ".memory.ts": script });
  // A direct child would start with this process's peak as its own.
  const task = ["task", "--eval", "deno run -A .memory.ts"];
  return Number(succeeded(await project.deno(task)).stdout);
}

const SETUPS = {
  "embedded files": {},
  "lazy files": { resources: { items: { assets: { lazy: true } } } },
  "file constants": { resources: false, fileConstants: ["assets/**"] },
};

for (const [group, talaria] of Object.entries(SETUPS)) {
  const memory = [];
  for (const count of COUNTS) {
    const project = projectWith(count, talaria);
    memory.push(await memoryOf(project));
    const baseline = count === COUNTS[0];
    const options = { group, baseline, n: 3, warmup: 1 };
    Deno.bench(`${count} ${group}`, options, async (timer) => {
      forgetRuns(project);
      timer.start();
      const { ok } = await generate({ cwd: project.root });
      timer.end();
      assert(ok);
    });
  }
  const [small, large] = memory.map(Math.round);
  console.log(
    `Memory for ${group}: ${small} MiB, then ${large} MiB (${
      (large / small).toFixed(1)
    }x)`,
  );
}
