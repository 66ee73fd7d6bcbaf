import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { generated, outcome } from "../../support/outcome.ts";
import { full, succeeded, TestProject } from "../../support/project.ts";

const FILES = {
  "src/model.ts": `import type { Size } from "../lib/size.ts";
import { Info } from "../generated/this_assembly.ts";
import { BoxFactory } from "../generated/factories.ts";
/** @shape */
export interface Box { size: Size }
console.log(Info.version, BoxFactory);
`,
  "lib/size.ts": "export interface Size { width: number }\n",
  "assets/a.txt": "one",
};
const TALARIA = {
  sources: ["src/**/*.ts"],
  properties: { Port: "80" },
  constants: { Port: "$(Port)" },
};

Deno.test("a run with nothing changed loads no generator, yet notices every change", async (t) => {
  using project = new TestProject(FILES, { talaria: TALARIA });
  await project.git("init");
  await project.git("commit", "--allow-empty", "-m", "first");
  await generated(project);

  await t.step("nothing changed", async () => {
    const before = Deno.statSync(project.path("generated/factories.ts"));
    const { steps, written, unchanged } = await generated(project);
    assertEquals([steps, written, unchanged.length], [[], [], 2]);
    assertEquals(
      Deno.statSync(project.path("generated/factories.ts")).ino,
      before.ino,
    );
  });

  await t.step("a file saved again with the same content", async () => {
    project.write(FILES);
    assertEquals((await generated(project)).steps, []);
  });

  await t.step(
    "an imported type outside the sources, of the same size and time",
    async () => {
      const { atime, mtime } = Deno.statSync(project.path("lib/size.ts"));
      project.write({
        "lib/size.ts": "export interface Size { depth: number }\n",
      });
      Deno.utimeSync(project.path("lib/size.ts"), atime, mtime);
      assertEquals((await generated(project)).written, [
        "generated/factories.ts",
      ]);
      assertStringIncludes(project.read("generated/factories.ts"), "depth");
    },
  );

  await t.step("a deleted output", async () => {
    project.remove("generated/factories.ts");
    assertEquals((await generated(project)).written, [
      "generated/factories.ts",
    ]);
  });

  await t.step("an edited output", async () => {
    project.write({
      "generated/this_assembly.ts": `${
        project.read("generated/this_assembly.ts")
      }// more\n`,
    });
    assertEquals((await generated(project)).written, [
      "generated/this_assembly.ts",
    ]);
  });

  await t.step("a new asset", async () => {
    project.write({ "assets/deep/b.txt": "two" });
    assertEquals((await generated(project)).written, [
      "generated/this_assembly.ts",
    ]);
  });

  await t.step("a commit", async () => {
    await project.git("commit", "--allow-empty", "-m", "second");
    await generated(project);
    assertStringIncludes(
      project.read("generated/this_assembly.ts"),
      await project.git("rev-parse", "HEAD"),
    );
  });

  await t.step("a property", async () => {
    await generated(project, { properties: { Port: "8443" } });
    assertStringIncludes(project.read("generated/this_assembly.ts"), '"8443"');
  });

  await t.step("a stamp from another version of the generator", async () => {
    await generated(project);
    const stamp = JSON.parse(project.read(".talaria/deno.json.stamp"));
    project.write({
      ".talaria/deno.json.stamp": { ...stamp, version: "0.0.1" },
    });
    assert((await generated(project)).steps.includes("Reading types"));
  });

  await t.step("a damaged stamp", async () => {
    project.write({ ".talaria/deno.json.stamp": "{ nonsense" });
    const { steps, written } = await generated(project);
    assertEquals([steps.includes("Reading types"), written], [true, []]);
  });
});

full.test("the second run of the command line never evaluates TypeScript", async () => {
  using project = new TestProject(FILES, { talaria: TALARIA });
  // Coverage lists the modules that ran, and only codegen/program/ imports TypeScript.
  async function modulesRun(folder) {
    succeeded(
      await project.gen([], {
        env: { DENO_COVERAGE_DIR: project.path(folder) },
      }),
    );
    return [...Deno.readDirSync(project.path(folder))].filter(({ name }) =>
      name.endsWith(".json")
    )
      .map(({ name }) => JSON.parse(project.read(`${folder}/${name}`)).url)
      .join("\n");
  }
  assertStringIncludes(await modulesRun(".first"), "/codegen/program/");
  const second = await modulesRun(".second");
  assertStringIncludes(second, "/codegen/run/stamp.ts");
  assert(!/\/codegen\/(program|shapes|assembly)\//.test(second), second);
});

Deno.test("a skipped generator's warnings are told again", async () => {
  const resx = (text) =>
    `<root><data name="A"><value>${text}</value></data></root>`;
  using project = new TestProject({
    "S.resx": resx("{0}"),
    "S.de.resx": resx("{0}{1}"),
  });
  const [first, second] = [await outcome(project), await outcome(project)];
  assertEquals([first.problems.length, second.steps], [1, []]);
  assertEquals(second.diagnostics, first.diagnostics);
});

Deno.test("the stamp holds no property's value, and git ignores it", async () => {
  using project = new TestProject({}, {
    talaria: { properties: { Token: "" } },
  });
  await project.git("init");
  await generated(project, { properties: { Token: "very-secret" } });
  assert(!project.read(".talaria/deno.json.stamp").includes("very-secret"));
  assert(!(await project.git("status", "--porcelain")).includes(".talaria"));
});

full.test("the stamp alone gives what a full run does, and misses no change", async () => {
  using project = new TestProject(FILES, { talaria: TALARIA });
  const first = await generated(project);
  const { inputs, notes, unchanged } = await generated(project);
  assertEquals([inputs, notes, unchanged.length], [
    first.inputs,
    first.notes,
    2,
  ]);

  project.write({ "generated/old.ts": project.read("generated/factories.ts") });
  assertEquals((await generated(project)).removed, ["generated/old.ts"]);

  succeeded(await project.gen([], { env: { Port: "8080" } }));
  assertStringIncludes(project.read("generated/this_assembly.ts"), '"8080"');
});

Deno.test("a workspace's root notices that a member gains a talaria section", async () => {
  using project = new TestProject({ "a/deno.json": {} }, {
    workspace: ["a"],
    talaria: {},
  });
  await generated(project);
  project.write({ "a/deno.json": { talaria: {} } });
  assertEquals((await generated(project)).written, [
    "a/generated/this_assembly.ts",
  ]);
});
