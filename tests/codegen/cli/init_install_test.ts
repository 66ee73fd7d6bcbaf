import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import {
  Folder,
  full,
  LOCK,
  REPOSITORY,
  succeeded,
} from "../../support/project.ts";

const manual = Deno.readTextFileSync(`${REPOSITORY}/docs/setup.md`);

full.test("a project whose packages are installed by hand goes from init to publishing", async (t) => {
  const [, published] = /## Before `deno publish`[^]*?```json\n([^]*?)```/
    .exec(manual);
  using folder = new Folder({
    "deno.json": { ...JSON.parse(published), lock: { frozen: true } },
    "package.json": { description: "Sells" },
    "deno.lock": LOCK,
    ".gitignore": "generated\nnode_modules\n",
    "assets/motto.txt": "swift",
    "mod.ts": 'export { Info, Resources } from "./generated/this_assembly.ts";',
  });

  await t.step("beside a package.json, gen works after init", async () => {
    const init = await folder.deno([
      "run",
      "-A",
      `${REPOSITORY}/gen.ts`,
      "init",
    ]);
    assertStringIncludes(succeeded(init).stdout, "Running `deno install`");
    succeeded(await folder.deno(["task", "gen"]));
    assertStringIncludes(folder.read("generated/this_assembly.ts"), '"Sells"');
  });

  await t.step("gen and deno publish work after a commit", async () => {
    await folder.git("init");
    await folder.git("add", ".");
    await folder.git("commit", "-m", "Start");
    succeeded(await folder.deno(["task", "gen"]));
    assertEquals(await folder.git("status", "--porcelain"), "");
    const { output } = succeeded(
      await folder.deno(["publish", "--dry-run", "--no-check"]),
    );
    assertStringIncludes(output, "generated/this_assembly.ts");
  });

  await t.step(
    'with nodeModulesDir "manual" and nothing installed, gen names the way out, and init takes it',
    async () => {
      const config = JSON.parse(folder.read("deno.json"));
      folder.write({ "deno.json": { ...config, nodeModulesDir: "manual" } });
      folder.remove("package.json");
      folder.remove("node_modules");
      const gen = (...args) =>
        folder.deno(["run", "-A", "jsr:@talaria/kit/gen", ...args]);
      assertMatch(
        (await gen()).stderr,
        /^error: Talaria needs .*`deno install`\.\n$/,
      );
      assertStringIncludes(succeeded(await gen("init")).stdout, "Ready");
      succeeded(await folder.deno(["task", "gen"]));
    },
  );
});
