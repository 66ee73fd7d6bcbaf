// A process that keeps its program, as `--watch` does, against runs that start from nothing.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { copySync } from "@std/fs";
import * as fc from "fast-check";
import { outcome } from "../../support/outcome.ts";
import {
  Folder,
  full,
  REPOSITORY,
  TestProject,
} from "../../support/project.ts";

const MODULES = ["a", "b", "c", "lib/d"];
const OUTPUTS = ["factories.ts", "services.ts"];

// A run trusts a file's times only once they are old, which this makes them at once.
const LATER = "const { now } = Date; Date.now = () => now() + 60_000;";

const name = fc.constantFrom(...MODULES);
const type = fc.constantFrom(
  "string",
  "number",
  "Date",
  "URL[]",
  "1 | 2",
  "Extra",
);

/** What a module may hold, given how to import another. Each exports a `Part`. */
const BODIES = [
  (type) => `export interface Part { own: ${type} }`,
  (type) =>
    `/** @shape */ export class Part { constructor(readonly own: ${type}) {} }`,
  (type, other) =>
    `import type { Part as Other } from "${other}";
/** @shape */ export interface Part { own: ${type}; other?: Other | Set<string> }`,
  (type, other) =>
    `/** @shape */ export type Part = { own: ${type} } | import("${other}").Part[];`,
  (_, other) => `export * from "${other}";`,
  (type) =>
    `export interface Part {}\ndeclare global { interface Extra { [key: \`x\${number}\`]: ${type} } }`,
  (type, other) =>
    `export interface Part {}\ndeclare module "${other}" { interface Part { added?: ${type} } }`,
  (_, other) =>
    `import { Part as Other } from "${other}";
/** @service */ export class Part { constructor(readonly other?: Other) {} }`,
];

// Only Deno's parser refuses the second.
const BROKEN = [
  () => "export const = ;",
  () => "export interface Part {}\n1 = 2;",
];

const edit = fc.oneof(
  {
    weight: 12,
    arbitrary: fc.record({
      name,
      type,
      other: name,
      body: fc.constantFrom(...BODIES),
    }),
  },
  fc.record({ name, body: fc.constantFrom(...BROKEN) }),
  fc.record({ name }),
);

function apply(project, { name, type, other, body }) {
  const path = `${name}.ts`;
  if (body) {
    project.write({
      [path]: body(type, `@/${other}.ts`).replace(
        "@shape",
        `@shape Part_${name.at(-1)}`,
      ),
    });
  } else if (project.has(path)) project.remove(path);
}

function startProject() {
  const project = new TestProject({
    "main.ts": `${
      MODULES.map((name, n) =>
        `import type { Part as P${n} } from "@/${name}.ts";`
      ).join("\n")
    }
declare global { interface Extra { base: string } }
/** @shape */ export interface All { a: P0; b: P1; c: P2; d: P3 }`,
    ".later.ts": LATER,
  }, { imports: { "@/": "./" }, talaria: { sources: ["*.ts"] } });
  for (const name of MODULES) {
    apply(project, { name, type: "Extra", body: BODIES[0] });
  }
  return project;
}

/** The same sources in a place that nothing has seen. */
function freshCopy(project) {
  const copy = new Folder();
  for (const { name } of Deno.readDirSync(project.root)) {
    if (name === "generated" || name === ".talaria") continue;
    copySync(project.path(name), copy.path(name));
  }
  return copy;
}

function resultOf(project, { ok, diagnostics }) {
  return {
    problems: diagnostics.map(({ file, line, column, code, message }) =>
      `${file}:${line}:${column} ${code} ${message}`.replaceAll(
        `${project.root}/`,
        "",
      )
    ),
    outputs: ok && OUTPUTS.map((name) => `generated/${name}`)
      .map((path) => project.has(path) && project.read(path)),
  };
}

async function inNewProcess(project) {
  const { stdout } = await project.deno([
    "run",
    "-A",
    "--preload=./.later.ts",
    "@talaria/kit/gen",
    "--json",
  ]);
  return resultOf(project, JSON.parse(stdout));
}

Deno.test("after any series of edits, a kept program gives what a cold run does", async () => {
  const { now } = Date;
  let succeededRuns = 0;
  using _ = { [Symbol.dispose]: () => Date.now = now };
  await fc.assert(
    fc.asyncProperty(
      fc.array(edit, { minLength: 8, maxLength: 8 }),
      fc.boolean(),
      async (edits, trustsTimes) => {
        Date.now = trustsTimes ? () => now() + 60_000 : now;
        using project = startProject();
        await outcome(project);
        for (const each of edits) {
          apply(project, each);
          using copy = freshCopy(project);
          const warm = resultOf(project, await outcome(project));
          assertEquals(warm, resultOf(copy, await outcome(copy)));
          if (warm.outputs) succeededRuns++;
          // Most errors last, and would hide the edits that follow.
          else {apply(project, {
              name: each.name,
              type: "string",
              body: BODIES[0],
            });}
        }
      },
    ),
    { seed: 19, numRuns: 4 },
  );
  assert(succeededRuns > 12, `only ${succeededRuns} runs had an output`);
});

full.test("a new process that defers the untouched modules gives the same", async () => {
  using project = startProject();
  await inNewProcess(project);
  assertStringIncludes(project.read(".talaria/outlines.json"), "lib/d.ts");
  for (
    const each of [
      { name: "a", type: "URL[]", other: "lib/d", body: BODIES[6] },
      { name: "lib/d", type: "Date", other: "b", body: BODIES[5] },
    ]
  ) {
    apply(project, each);
    using copy = freshCopy(project);
    const deferred = await inNewProcess(project);
    assert(deferred.outputs, deferred.problems.join());
    assertEquals(deferred, resultOf(copy, await outcome(copy)));
  }
});

full.test("a change to a linked clone is noticed within one version", async () => {
  using clone = new Folder();
  for (
    const name of [
      "codegen",
      "resources",
      "bus",
      "gen.ts",
      "mod.ts",
      "deno.json",
    ]
  ) {
    copySync(`${REPOSITORY}/${name}`, clone.path(name));
  }
  using project = new TestProject({ ".later.ts": LATER }, {
    links: [clone.root],
  });
  assertEquals((await inNewProcess(project)).problems, []);
  const marker = "codegen/base/marker.ts";
  clone.write({
    [marker]: clone.read(marker).replace("Do not edit", "Hands off"),
  });
  assertEquals((await inNewProcess(project)).problems, []);
  assertStringIncludes(project.read("generated/this_assembly.ts"), "Hands off");
});
