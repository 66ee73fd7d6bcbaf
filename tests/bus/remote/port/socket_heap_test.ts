import { assert } from "@std/assert";
import { fromFileUrl } from "@std/path";
import { full, run, succeeded, TEST_CONFIG } from "../../../support/project.ts";
import { generateMessages, urlOfMessages } from "../support/fixture.ts";

full.test("1,000 sockets that are opened and closed leave the heap flat", async () => {
  const { stdout } = succeeded(
    await run(Deno.execPath(), [
      "run",
      "-A",
      // Compiled code would count as growth.
      "--v8-flags=--expose-gc,--max-lazy,--no-opt,--no-maglev,--no-sparkplug",
      `--config=${TEST_CONFIG}`,
      fromFileUrl(import.meta.resolve("./socket_heap.ts")),
      urlOfMessages(await generateMessages()),
    ]),
  );
  const [before, after] = JSON.parse(stdout);
  // A bridge that stays in memory takes over 5 kB.
  assert(after - before < 500_000, `The heap grew from ${before} to ${after}`);
});
