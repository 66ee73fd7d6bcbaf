import { assertEquals } from "@std/assert";
import { full, succeeded } from "../../support/project.ts";
import { CORRECT, FIXABLE, FIXABLE_WITH_TYPES, UNFIXABLE } from "./cases.ts";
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
  ...FIXABLE_WITH_TYPES,
  ...UNFIXABLE,
  ...CORRECT,
  "base_crlf.ts": toCrlf(FIXABLE["base.ts"]),
  "base_of_function_crlf.ts": toCrlf(FIXABLE["base_of_function.ts"]),
};

for (const [name, { find, fix, hasTypes }] of Object.entries(TOOLS)) {
  full.test(name, async (t) => {
    using project = lintedProject(mapFiles(FILES, before));
    const untouched = hasTypes ? {} : mapFiles(FIXABLE_WITH_TYPES, before);
    const fixed = { ...mapFiles(FILES, after), ...untouched };
    async function assertFixes() {
      const { code, findings } = await fix(project);
      for (const [file, text] of Object.entries(fixed)) {
        assertEquals(project.read(file), text, file);
      }
      assertEquals(code, 1);
      assertEquals(
        new Set(findings.map(({ file }) => file)),
        new Set(Object.keys({ ...UNFIXABLE, ...untouched })),
      );
    }

    await t.step("finds each mistake, and none in correct code", async () => {
      assertFindings(await find(project), marked(FILES));
    });
    await t.step("applies the mechanical fixes, and no others", assertFixes);
    await t.step("changes nothing in a second fix", assertFixes);
  });
}

// The tests above hold both tools to these very texts.
full.test("the fixed code and the correct code type-check", async () => {
  using project = lintedProject(mapFiles(FILES, after));
  Object.keys(UNFIXABLE).forEach((file) => project.remove(file));
  succeeded(await project.deno(["check"]));
});
