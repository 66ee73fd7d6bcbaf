// generated_0.1/ is what version 0.1 wrote for the app of app.ts. Users commit
// such files, so they must keep working: never regenerate the folder.

import { assertMatch } from "@std/assert";
import { succeeded, TestProject } from "../support/project.ts";
import { APP_CONFIG, APP_FILES, APP_OUTPUT } from "./app.ts";

Deno.test("files that 0.1 generated still compile and run, and gen takes them over", async () => {
  using project = new TestProject(APP_FILES, APP_CONFIG);
  const stored = new URL("./generated_0.1/", import.meta.url);
  for (const { name } of Deno.readDirSync(stored)) {
    project.write({
      [`generated/${name}`]: Deno.readFileSync(new URL(name, stored)),
    });
  }
  assertMatch(
    succeeded(await project.deno(["run", "--check", "main.ts"])).stdout,
    APP_OUTPUT,
  );

  succeeded(await project.gen(["-p", "Version=4.0.0"]));
  assertMatch(
    succeeded(await project.deno(["run", "main.ts"])).stdout,
    /^4\.0\.0 Hallo/,
  );
});
