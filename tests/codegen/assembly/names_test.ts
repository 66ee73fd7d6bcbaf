import { assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { full, TestProject } from "../../support/project.ts";
import { generated, PUBLISHED } from "./support.ts";

const NAMES = {
  "12 Readme (copy)": "_12_Readme_copy_",
  "webhook-data": "webhook_data",
  "1": "_1",
  "class": "class",
  "new": "new",
  "then": "then",
  "constructor": "constructor",
  "toString": "toString",
  ["__proto__"]: "__proto__",
  "Привет": "Привет",
  "日本語": "日本語",
  "ქართული": "ქართული",
  "தமிழ்": "தமிழ்",
  "😀": "😀",
  "cafe\u0301": "caf\u00e9",
  "Test": "Test",
  "test": "test",
};

full.test("any key or file name works, as a member and as a group", async () => {
  const names = Object.keys(NAMES);
  const each = (entry) => Object.fromEntries(names.map(entry));
  using project = new TestProject({
    // The extensions differ for file systems that ignore letter case.
    ...each((
      name,
    ) => [`assets/${name}.${name === "Test" ? "md" : "txt"}`, name]),
    ...each((name, index) => [`assets/in/${name}/f${index}.txt`, name]),
  }, {
    ...PUBLISHED,
    talaria: {
      constants: each((name) => [name, name]),
      metadata: each((name) => [`${name}.${name}`, name]),
      fileConstants: ["assets/*"],
    },
  });
  const { Constants, Metadata, Resources } = await generated(project);
  const own = (group, name) =>
    Object.getOwnPropertyDescriptor(group, name).value;
  for (const [name, member] of Object.entries(NAMES)) {
    assertEquals(own(Constants, member), name);
    assertEquals(own(own(Metadata, member), member), name);
    assertEquals(own(Resources, member).text, name);
    assertEquals(project.read(own(Constants.assets, member)), name);
  }
  assertEquals(
    Object.values(own(Resources.in, "__proto__"))[0].text,
    "__proto__",
  );
  await project.assertClean();
});

const PIECES = [
  ..."\"'`\\\n\r\t\0\u2028\u2029\ufeff\u202e\u00a0$ {}.;/*@😀é",
  "${",
  "*/",
  "\ud800",
  "\udfff",
  "</script>",
  "\n// @ts-expect-error\n",
  "\n//# sourceMappingURL=x",
  "__proto__",
];
const text = fc.array(
  fc.oneof(
    fc.constantFrom(...PIECES),
    fc.string({ unit: "binary", maxLength: 3 }),
  ),
).map((pieces) => pieces.join(""));

/** Keeps `$(` from being read as a property. */
const asConfig = (text) => text.replaceAll("$(", () => "$$(");
const leaves = (group) =>
  Object.values(group).flatMap((member) =>
    typeof member === "string" ? [member] : leaves(member)
  );

full.test("any text comes back unchanged from the output", async () => {
  using project = new TestProject();
  const cases = fc.array(fc.tuple(text, text, fc.uint8Array(), fc.boolean()), {
    minLength: 40,
    maxLength: 40,
  });
  await fc.assert(
    fc.asyncProperty(cases, async (cases) => {
      // A new folder for each run, so that no lazy module is in the import cache.
      const folder = crypto.randomUUID();
      const [constants, items] = [{}, {}];
      const contents = cases.map(([key, value, bytes, lazy], index) => {
        const comment = asConfig(value);
        constants[`k${index}.${key}`] = { value: asConfig(value), comment };
        const name = `${folder}/${index}/f${
          key.toWellFormed().replace(/[\\/\0*?"<>|:\p{Cc}]/gu, "")
        }`;
        const content = `<>${value.toWellFormed()}`;
        project.write({ [`${name}.txt`]: content, [`${name}.bin`]: bytes });
        items[`${folder}/${index}`] = {
          comment,
          lazy,
          link: `${folder}/${index}/`,
        };
        return [name, content];
      });
      project.configure({
        ...PUBLISHED,
        talaria: {
          git: false,
          info: { title: asConfig(cases[0][1]) },
          constants,
          resources: { items },
        },
      });
      const { Info, Constants, lookupResource } = await generated(project);
      assertEquals(Info.title, cases[0][1]);
      assertEquals(leaves(Constants), cases.map(([, value]) => value));
      for (const [index, [name, content]] of contents.entries()) {
        const load = (extension) =>
          lookupResource(`${name}.${extension}`.normalize()).load();
        assertEquals((await load("txt")).text, content);
        assertEquals((await load("bin")).bytes(), cases[index][2]);
      }
    }),
    { seed: 4, numRuns: 5, endOnFailure: true },
  );
  // Deno refuses a config with a lone surrogate.
  project.configure(PUBLISHED);
  await project.assertClean();
});
