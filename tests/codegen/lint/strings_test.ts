import { assertEquals } from "@std/assert";
import { generated } from "../../support/outcome.ts";
import { TestProject } from "../../support/project.ts";
import { after, analyzed, assertFindings, before, marked } from "./support.ts";

const MAIN =
  `import { Strings, stringsFor } from "./generated/this_assembly.ts";

const payee = "Kim";
const { paid } = stringsFor("de");
const both = ["Ann", "Kim"] as const;

Strings.paid(«"Ann", payee¦{ payer: "Ann", payee }»); // ! strings-positional-call
paid(«¦{» // ! strings-positional-call
  «¦payer: »payee, // a comment
  «¦payee: »Strings.hello("Ann"),
«¦}»);
Strings.odd(«1, 2¦{ "first-name": 1, class: 2 }»); // ! strings-positional-call
Strings.paid(...both); // ! strings-positional-call
Strings.deep("Ann", 2); // ! strings-positional-call
// deno-lint-ignore talaria/strings-positional-call
Strings.paid("Ann", "Kim");
Strings.paid({ payer: "Ann", payee });
Strings.indexed("Ann", "Kim");
`;

Deno.test("gen analyze warns of two or more names in order, and passes them by name", async () => {
  using project = new TestProject({
    "locales/en.json": {
      paid: "{{payer}} paid {{payee}}",
      hello: "Hello {{name}}",
      odd: "{{first-name}} {{class}}",
      deep: "{{user.name}} {{age}}",
      indexed: "{{0}} {{1}}",
    },
    "main.ts": before(MAIN),
  }, { talaria: { git: false, strings: { syntax: "i18next" } } });
  await generated(project);

  const { findings, fixed } = await analyzed(project, true);
  assertFindings([...fixed, ...findings], marked({ "main.ts": MAIN }));
  assertEquals(findings.map(({ severity }) => severity), [
    "warning",
    "warning",
  ]);
  assertEquals(project.read("main.ts"), after(MAIN));
});
