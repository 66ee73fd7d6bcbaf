import { assert, assertEquals } from "@std/assert";
import { full } from "../support/project.ts";
import { runScript } from "./support.ts";

full.test("execute allocates nothing, and neither listeners that left nor dropped streams keep anything", async () => {
  const bytes = await runScript("memory", [
    "--v8-flags=--expose-gc,--min-semi-space-size=32,--turbofan",
  ]);
  const report = JSON.stringify(bytes);
  assert(bytes.oneObjectEach > 3_000_000, report);
  assert(bytes.execute < 400_000, report);
  assert(bytes.executeWithService < 400_000, report);
  assert(bytes.cycles < 1_000_000, report);
  assert(bytes.idleListeners < 400_000, report);
  assert(bytes.classes < 8_000_000, report);
  assert(!bytes.keepsScope);
  assertEquals(bytes.droppedStreams, ["disposed", "closed", "disposed"]);
});
