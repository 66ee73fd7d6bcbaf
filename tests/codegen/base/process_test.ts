// What needs a process of its own: a kill, and the Windows branch of the path code.

import { assertEquals } from "@std/assert";
import { walkSync } from "@std/fs";
import { sweepFolder } from "../../../codegen/base/write.ts";
import { Folder, full, REPOSITORY, succeeded } from "../../support/project.ts";

const BASE = new URL("../../../codegen/base", import.meta.url);

const evaluate = (folder, code) =>
  folder.deno(["eval", `--config=${REPOSITORY}/deno.json`, code], {
    env: { TMPDIR: folder.root, TMP: folder.root },
  });

full.test("what a killed write leaves is found through its journal, wherever it lies", async () => {
  using folder = new Folder();
  await evaluate(
    folder,
    `import { writeFiles } from "${BASE}/write.ts";
    Deno.renameSync = () => Deno.kill(Deno.pid, "SIGKILL");
    const files = ["a/1", "a/2", "b/c/3"].map((name) => ({ path: Deno.cwd() + "/" + name, content: "" }));
    writeFiles(files, Deno.cwd() + "/state");`,
  );
  const count = () => [...walkSync(folder.root, { includeDirs: false })].length;
  assertEquals(count(), 4);
  sweepFolder(folder.path("state"));
  assertEquals(count(), 0);
});

full.test("the scratch folder of a killed run is removed, and one in use is kept", async () => {
  using folder = new Folder();
  const start = `import { makeScratchFolder } from "${BASE}/write.ts";`;
  await evaluate(
    folder,
    `${start} makeScratchFolder(); Deno.kill(Deno.pid, "SIGKILL");`,
  );
  const { stdout } = await evaluate(
    folder,
    `${start}
    const count = () => console.log([...Deno.readDirSync(".")].length);
    count();
    {
      using first = makeScratchFolder();
      count();
      using second = makeScratchFolder();
      count();
    }
    count();`,
  );
  assertEquals(stdout, "1\n1\n2\n0\n");
});

full.test("Windows paths ignore letter case, and an exclusion stays on its drive", async () => {
  using folder = new Folder();
  const script = String.raw`
    const build = { value: { ...Deno.build, os: "windows" } };
    Object.defineProperty(globalThis, "Deno", { value: Object.create(Deno, { build }) });
    const { pathMatcher } = await import("${BASE}/glob.ts");
    const { isInside, resolveUserPath } = await import("${BASE}/paths.ts");
    const isExcluded = pathMatcher("C:\\app", ["dist", "**/*.tmp"]);
    console.log(JSON.stringify([
      ["D:\\shared\\a.ts", "D:\\a.tmp", "\\\\host\\share\\a.tmp", "c:\\app\\dist\\a.ts", "c:\\App\\b\\a.tmp"].map(isExcluded),
      ["C:\\app\\a.ts", "C:/App/a.ts", "C:\\apple", "D:\\app"].map((path) => isInside("c:\\app", path)),
      resolveUserPath("c:\\app", "a/b"),
    ]));`;
  assertEquals(JSON.parse(succeeded(await evaluate(folder, script)).stdout), [
    [false, false, false, true, true],
    [true, true, false, false],
    "C:\\app\\a\\b",
  ]);
});
