import { assertEquals, assertStringIncludes } from "@std/assert";
import { TestProject } from "../../../support/project.ts";
import { SAMPLES } from "./samples.ts";
import { discover, discoverAgain, load, resx } from "./support.ts";

function found(files) {
  using project = new TestProject(files);
  return discover(project);
}

/** The same texts at a path for each locale. */
const at = (path, texts = { a: "a" }, locales = ["en", "de"]) =>
  Object.fromEntries(
    locales.map((locale) => [path.replaceAll("%", locale), texts]),
  );

Deno.test("the texts tell their syntax", () => {
  for (const [syntax, [files]] of Object.entries(SAMPLES)) {
    assertEquals(found(files).section.syntax, syntax);
  }
});

Deno.test("each layout gets its patterns, which then generate with no warning", async () => {
  const title = resx({ Title: "a" });
  const layouts = [
    [["src/i18n/{locale}.json", "!src/i18n/percent.json"], {
      ...at("src/i18n/%.json"),
      "src/i18n/percent.json": { de: 80 },
      "tests/fixtures/locales/en.json": { b: "b" },
      "dist/locales/en.json": { b: "b" },
      "config/id.json": { b: "b" },
    }],
    [["public/locales/{locale}/{namespace}.json"], {
      ...at("public/locales/%/app.json"),
      ...at("public/locales/%/cart.json"),
    }],
    [[
      "l10n/{locale}/{namespace}.json",
      "l10n/{locale}/{namespace}/{namespace}.json",
    ], {
      ...at("l10n/%/app.json"),
      ...at("l10n/%/pages/cart.json"),
    }],
    [["src/{namespace}/locales/{locale}.json"], {
      ...at("src/cart/locales/%.json"),
      ...at("src/login/locales/%.json"),
    }],
    [[
      "app/ui/locales/{locale}/{namespace}.json",
      "locales/{locale}/{namespace}.json",
    ], {
      ...at("app/ui/locales/%/cart.json"),
      ...at("locales/%/common.json"),
    }],
    [["data/{namespace}.{locale}.json"], {
      ...at("data/cart.%.json"),
      ...at("data/login.%.json"),
    }],
    [["i18n/ui.{locale}.json", "i18n/ui.json"], {
      "i18n/ui.json": { a: "a" },
      "i18n/ui.de.json": { a: "a" },
    }],
    [
      ["_locales/{locale}/messages.json"],
      at("_locales/%/messages.json", { a: { message: "a" } }),
    ],
    [
      ["App/Strings/{locale}/Resources.resw"],
      at("App/Strings/%/Resources.resw", title),
    ],
    [["**/*.resx", "!tests"], {
      "a/A.resx": title,
      "a/A.de.resx": title,
      "b/B.resx": resx({ B: "b" }),
      "tests/A.resx": title,
    }],
    [["{namespace}.resx"], {
      "Cart.resx": title,
      "Login.resx": title,
      "Login.de.resx": title,
    }],
    [["src/{namespace}/Properties/*.resx"], {
      "src/A/Properties/Resources.resx": title,
      "src/B/Properties/Resources.resx": title,
      "src/B/Properties/Resources.de.resx": title,
    }],
  ];
  for (const [include, files] of layouts) {
    using project = new TestProject(files);
    const { section } = discover(project);
    assertEquals([section.include, section.defaultLocale], [include, "en"]);
    project.configure({ talaria: { git: false, strings: section } });
    const { diagnostics, stringLocales } = await load(project);
    assertEquals([diagnostics, stringLocales], [[], ["en", "de"]], include[0]);
  }
});

Deno.test("manifests and dependencies settle what the texts leave open", () => {
  const plain = at("web/messages/%.json", { a: "l'{item}" }, ["de", "fr"]);
  const section = (more) => {
    const { syntax, defaultLocale } = found({ ...plain, ...more }).section;
    return [syntax, defaultLocale];
  };
  assertEquals(
    section({ "package.json": { dependencies: { "vue-i18n": "11" } } }),
    ["vue-i18n", undefined],
  );
  assertEquals(
    section({
      "web/project.inlang/settings.json": {
        baseLocale: "fr",
        "plugin.inlang.messageFormat": {},
      },
    }),
    ["inlang", "fr"],
  );
  assertEquals(section({ "web/manifest.json": { default_locale: "de" } }), [
    undefined,
    "de",
  ]);
});

Deno.test("a project in use hears what changes, and its working code is not broken", async () => {
  async function again(texts, code, more) {
    using project = new TestProject({
      ...at("locales/%.json", texts),
      "main.ts": code,
      ...more,
    });
    const { section, lines } = await discoverAgain(project);
    return [section?.syntax, lines.slice(1).join("\n")];
  }
  async function assertSays(syntax, said, ...project) {
    const [written, lines] = await again(...project);
    assertStringIncludes(lines, said);
    assertEquals(written, syntax);
  }
  const texts = { add_user: "Add", hi: "Hi {name}" };
  const moves = "Strings.add.user becomes Strings.add_user.";
  await assertSays(
    undefined,
    moves,
    texts,
    "const { add } = Strings; add.user",
  );
  await assertSays(undefined, '"syntax":"icu"', texts, "Strings.add.user");
  await assertSays("icu", moves, texts, 'Strings.hi("Kim")');
  await assertSays("icu", "keeps its members", { hi: "Hi" }, "Strings.hi");
  await assertSays(
    "i18next",
    "Strings.hi takes (name)",
    { hi: "Hi {{name}}" },
    "Strings.hi",
  );
  const many = Object.fromEntries([..."abcdef"].map((key) => [key, key]));
  await assertSays(
    undefined,
    'the key "Title" go',
    many,
    'lookupString("Title")',
    {
      "App.resx": resx({ Title: "Shop" }),
    },
  );
});

Deno.test("a language with no known tag, and placeholders of no syntax, are named", () => {
  const { section, lines } = found(
    at("i18n/%.json", { a: "%1 files" }, ["en", "en-US", "cn"]),
  );
  assertEquals([section.include, section.defaultLocale], [[
    "i18n/{locale}.json",
  ], "en"]);
  assertStringIncludes(lines[1], "the locale of i18n/cn.json");
  assertStringIncludes(lines[2], "such as %1");
});

Deno.test("where it cannot tell, it says what to choose from", () => {
  const open = found(at("locales/%.json", { a: "l'{item}" }, ["de", "fr"]));
  assertEquals(open.section, { include: ["locales/{locale}.json"] });
  assertStringIncludes(open.lines[1], "syntax to one of i18next, icu,");
  assertStringIncludes(open.lines[2], "defaultLocale to one of de, fr.");

  const several = found({
    ...at("web/i18n/%.json"),
    ...at("server/mail/lang/%.json"),
  });
  assertEquals(several.section, undefined);
  assertStringIncludes(
    several.lines.join(),
    '{"include":["web/i18n/{locale}.json"],',
  );
  assertStringIncludes(
    several.lines.join(),
    '"server/mail/lang/{locale}.json"',
  );

  assertEquals(found({ "data/en.json": { a: "a" }, "package.json": {} }), {
    lines: [],
  });
});
