// A string with two arguments, beside other libraries and a bare template literal.

import { toFileUrl } from "@std/path";
import { generate } from "@talaria/kit/gen";
import { setLocale } from "@talaria/kit/resources";
import { IntlMessageFormat } from "intl-messageformat";
import { i18nObject } from "typesafe-i18n";
import { TestProject } from "../support/project.ts";

const EN = "We cannot ship {item} to {place}.";
const DE = "Wir liefern {item} nicht nach {place}.";
const PLURAL = "{n, plural, one {# Datei} other {# Dateien}} in {place}";

// The other strings make the tables as large as an app's.
const others = Object.fromEntries(
  Array.from({ length: 200 }, (_, index) => [`text${index}`, `{a} ${index}`]),
);
const texts = (NoShipping) => ({
  Shopping: { NoShipping, Files: PLURAL },
  ...others,
});

async function generated() {
  using project = new TestProject({
    "locales/en.json": texts(EN),
    "locales/de.json": texts(DE),
  });
  await generate({ cwd: project.root });
  return await import(
    toFileUrl(project.path("generated/this_assembly.ts")).href
  );
}

const { Strings, stringsFor, lookupString } = await generated();
setLocale("de");
const german = stringsFor("de");
// A flat key is its fastest form.
const typesafe = i18nObject("de", { NoShipping: DE });
const message = new IntlMessageFormat(DE, "de");
const pluralMessage = new IntlMessageFormat(PLURAL, "de");

const CALLS = 1024;
const items = Array.from({ length: CALLS }, (_, index) => `Artikel ${index}`);
const places = Array.from({ length: CALLS }, (_, index) => `Ort ${index * 7}`);
const results = Array(CALLS).fill("");

// Each case has a loop of its own, so that none shares a call site with another.
const GROUPS = {
  "two arguments": {
    "talaria Strings"() {
      for (let i = 0; i < CALLS; i++) {
        results[i] = Strings.Shopping.NoShipping(items[i], places[i]);
      }
    },
    "talaria stringsFor"() {
      for (let i = 0; i < CALLS; i++) {
        results[i] = german.Shopping.NoShipping(items[i], places[i]);
      }
    },
    "talaria lookupString"() {
      for (let i = 0; i < CALLS; i++) {
        results[i] = lookupString("Shopping.NoShipping", [items[i], places[i]]);
      }
    },
    "template literal"() {
      for (let i = 0; i < CALLS; i++) {
        results[i] = `Wir liefern ${items[i]} nicht nach ${places[i]}.`;
      }
    },
    "typesafe-i18n"() {
      for (let i = 0; i < CALLS; i++) {
        results[i] = typesafe.NoShipping({
          item: items[i],
          place: places[i],
        });
      }
    },
    "intl-messageformat"() {
      for (let i = 0; i < CALLS; i++) {
        results[i] = message.format({ item: items[i], place: places[i] });
      }
    },
  },
  "ICU plural": {
    "talaria Strings"() {
      for (let i = 0; i < CALLS; i++) {
        results[i] = Strings.Shopping.Files(i, places[i]);
      }
    },
    "intl-messageformat"() {
      for (let i = 0; i < CALLS; i++) {
        results[i] = pluralMessage.format({ n: i, place: places[i] });
      }
    },
  },
};

for (const [group, cases] of Object.entries(GROUPS)) {
  let expected;
  for (const [name, run] of Object.entries(cases)) {
    run();
    expected ??= results.join();
    if (results.join() !== expected) throw new Error(`${name} differs`);
    Deno.bench(name, { group, baseline: name === "talaria Strings" }, run);
  }
}
