// What `deno bench` does not measure.

import { succeeded } from "../support/project.ts";

const SCRIPT = `
  import { generate } from "@talaria/kit/gen";
  const before = process.resourceUsage().maxRSS;
  if (!(await generate()).ok) Deno.exit(1);
  console.log((process.resourceUsage().maxRSS - before) / 1024);`;

/** Makes the project's next run a first one. */
export function forgetRuns(project) {
  for (const name of ["generated", ".talaria"]) {
    if (project.has(name)) project.remove(name);
  }
}

/** How far a first run raises a process's peak memory, in MiB. */
async function memoryOf(project) {
  forgetRuns(project);
  project.write({ ".memory.ts": SCRIPT });
  // On Linux a child starts with its parent's peak as its own. The parent here
  // is `deno task`, which stays smaller than any `deno run`.
  const task = ["task", "--eval", "deno run -A .memory.ts"];
  return Number(succeeded(await project.deno(task)).stdout);
}

/** Prints the memory that generating takes in a small and in a large project. */
export async function compareMemory(label, [small, large]) {
  // With a cold cache, the first process would also count compiling Talaria.
  await memoryOf(small);
  const [less, more] = [await memoryOf(small), await memoryOf(large)];
  console.log(
    `Memory for ${label}: ${less.toFixed()} MiB, then ${more.toFixed()} MiB (${
      (more / less).toFixed(1)
    }x)`,
  );
}
