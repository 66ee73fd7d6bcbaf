// Ten times the files must cost at most twelve times the time and the memory.

import { generate } from "@talaria/kit/gen";
import { assert } from "@std/assert";
import { TestProject } from "../support/project.ts";
import { compareMemory, forgetRuns } from "./peak_memory.ts";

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

const SETUPS = {
  "embedded files": {},
  "lazy files": { resources: { items: { assets: { lazy: true } } } },
  "file constants": { resources: false, fileConstants: ["assets/**"] },
};

for (const [group, talaria] of Object.entries(SETUPS)) {
  const projects = COUNTS.map((count) => projectWith(count, talaria));
  await compareMemory(group, projects);
  for (const [index, project] of projects.entries()) {
    const count = COUNTS[index];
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
}
