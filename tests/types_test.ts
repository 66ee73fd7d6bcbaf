// Tests run unchecked. What the compiler must accept or refuse stands in
// `*_types.ts` files, which are checked here.

import { assert } from "@std/assert";
import { expandGlobSync } from "@std/fs";
import { REPOSITORY, run, succeeded, TEST_CONFIG } from "./support/project.ts";

Deno.test("the type tests compile, with an error at each @ts-expect-error", async () => {
  const files = [...expandGlobSync("tests/**/*_types.ts", { root: REPOSITORY })]
    .map(({ path }) => path);
  assert(files.length > 0);
  succeeded(
    await run(Deno.execPath(), ["check", `--config=${TEST_CONFIG}`, ...files], {
      cwd: REPOSITORY,
    }),
  );
});
