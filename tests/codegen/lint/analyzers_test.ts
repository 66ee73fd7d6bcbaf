import { assertEquals } from "@std/assert";
import { succeeded } from "../../support/project.ts";
import { CORRECT, FIXABLE, UNFIXABLE } from "./cases.ts";
import {
  after,
  assertFindings,
  before,
  lintedProject,
  mapFiles,
  marked,
  TOOLS,
} from "./support.ts";

const toCrlf = (text) => text.replaceAll("\n", "\r\n");
const FILES = {
  ...FIXABLE,
  ...UNFIXABLE,
  ...CORRECT,
  "base_crlf.ts": toCrlf(FIXABLE["base.ts"]),
  "base_of_function_crlf.ts": toCrlf(FIXABLE["base_of_function.ts"]),
};

for (const [name, { find, fix }] of Object.entries(TOOLS)) {
  Deno.test(name, async (t) => {
    using project = lintedProject(mapFiles(FILES, before));
    const assertFixed = () => {
      for (const [file, text] of Object.entries(FILES)) {
        assertEquals(project.read(file), after(text), file);
      }
    };

    await t.step("finds each mistake, and none in correct code", async () => {
      assertFindings(await find(project), marked(FILES));
    });
    await t.step("applies the mechanical fixes, and no others", async () => {
      assertEquals((await fix(project)).code, 1);
      assertFixed();
    });
    await t.step("changes nothing in a second fix", async () => {
      await fix(project);
      assertFixed();
    });
    await t.step("leaves code that type-checks, with no finding", async () => {
      Object.keys(UNFIXABLE).forEach((file) => project.remove(file));
      succeeded(await project.deno(["check"]));
      assertFindings(await find(project), []);
    });
  });
}
