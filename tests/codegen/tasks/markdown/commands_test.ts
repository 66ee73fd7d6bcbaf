import {
  assert,
  assertEquals,
  assertMatch,
  assertStringIncludes,
} from "@std/assert";
import { openProject } from "../../../../codegen/project/project.ts";
import { Diagnostics } from "../../../../codegen/base/diagnostics.ts";
import { withMarker } from "../../../../codegen/base/marker.ts";
import { GENERATORS } from "../../../../codegen/api/generators.ts";
import { contextFactory } from "../../../../codegen/run/context.ts";
import { projectReadme } from "../../../../codegen/tasks/markdown/project_readme.ts";
import { generated, outcome } from "../../../support/outcome.ts";
import {
  Folder,
  full,
  REPOSITORY,
  succeeded,
  TestProject,
} from "../../../support/project.ts";
import { BLOB, GITHUB, serve } from "./support.ts";

const DIRECTIVE = "<!-- include /docs/a.txt -->\n";
const body = (text) => text.replace(withMarker("a.md", ""), "");
const project = (talaria, files, manifest = {}) =>
  new Folder({ "deno.json": { ...manifest, talaria }, ...files });

Deno.test("gen fills in includes and makes copies, and --check covers both", async () => {
  using folder = project({
    git: false,
    include: { exclude: "old.md", flatten: { "site/page.md": "main.md" } },
  }, {
    "main.md": DIRECTIVE,
    "old.md": DIRECTIVE,
    "dist/x.md": DIRECTIVE,
    "docs/a.txt": "[x](x.md)",
  }, { exclude: ["dist"] });
  const outputs = ["main.md", "site/page.md"];
  assertEquals((await generated(folder)).written.slice(0, -1), outputs);
  assertEquals(body(folder.read("site/page.md")), "[x](../docs/x.md)\n");
  assertEquals((await generated(folder)).written, []);
  await generated(folder, { check: true });

  folder.write({ "docs/a.txt": "New" });
  assertEquals(
    (await outcome(folder, { check: true })).problems,
    outputs.map((name) => `${name}:1:1 output-stale`),
  );
});

Deno.test("generated Markdown outlives deno fmt, and keeps its front matter first", async () => {
  using folder = project({
    include: { flatten: { "site/a.md": "a.md" } },
    readme: true,
  }, { "README.md": "# A\n", "a.md": "---\ntitle: A\n---\n\nText\n" });
  await generated(folder);
  const args = ["fmt", "site", "generated"];
  const fmt = new Deno.Command(Deno.execPath(), { args, cwd: folder.root });
  assert((await fmt.output()).success);
  await generated(folder, { check: true });
  assertMatch(folder.read("site/a.md"), /^---\n(?:#.*\n)?title: A\n---\n/);
});

Deno.test("gen downloads anew on every run", async () => {
  const routes = { "/a.md": "One" };
  await using server = serve(routes);
  using folder = project({ include: { remote: true }, readme: true }, {
    "README.md": `<!-- include ${server.url}/a.md -->\n`,
  });
  await generated(folder);
  await generated(folder);
  routes["/a.md"] = "Two";
  await generated(folder);
  assertStringIncludes(folder.read("README.md"), "Two");
  assertEquals(body(folder.read("generated/README.md")), "Two\n");
});

Deno.test("a new commit or remote alone does not make the readme stale", async () => {
  using folder = project({ readme: { out: "npm/README.md" } }, { "a.md": "" });
  const commit = async () => {
    await folder.git("commit", "--allow-empty", "-m", "More");
    return await folder.git("rev-parse", "HEAD");
  };
  const pinning = (hash) => ({
    "README.md":
      `[a](a.md) ![b](a.md) [c](.) [d](${GITHUB.repository}/blob/${hash}/a.md)`,
  });
  await folder.git("init");
  await folder.git("remote", "add", "origin", GITHUB.repository);
  folder.write(pinning(await commit()));
  await generated(folder);

  const second = await commit();
  await generated(folder, { check: true });
  await generated(folder);
  assertStringIncludes(folder.read("npm/README.md"), second);
  await folder.git("remote", "set-url", "origin", "git@github.com:me/fork.git");
  await generated(folder, { check: true });

  folder.write(pinning("1".repeat(40)));
  assertEquals((await outcome(folder, { check: true })).problems, [
    "npm/README.md:1:1 output-stale",
  ]);
});

Deno.test("the readme's config takes properties, and may link to generated files", async () => {
  using folder = project({ readme: { ...GITHUB, ref: "v$(Version)" } }, {
    "README.md": "Text",
  }, { version: "1" });
  await generated(folder);
  folder.write({ "README.md": "[a](generated/this_assembly.ts)" });
  await generated(folder);
  assertEquals(
    body(folder.read("generated/README.md")),
    `[a](${BLOB}/generated/this_assembly.ts)\n`,
  );
});

Deno.test("the first run may link to what it is about to write, and to nothing else", async () => {
  const names = [
    "generated/this_assembly.ts",
    "generated/",
    "npm/README.md",
    "site/",
  ];
  const links = (base) => names.map((name) => `[a](${base}${name})\n`).join("");
  using folder = project({
    include: { flatten: { "site/page.md": "page.md" } },
    readme: { ...GITHUB, out: "npm/README.md" },
  }, { "README.md": "[a](generated/typo.ts)", "page.md": "Page" });
  assertEquals((await outcome(folder)).problems, [
    "README.md:1:5 readme-broken-link",
  ]);
  folder.write({ "README.md": links("") });
  await generated(folder);
  assertEquals(body(folder.read("npm/README.md")), links(`${BLOB}/`));
});

Deno.test("wrong config is reported, and false turns a task off", async () => {
  for (
    const [talaria, codes] of [
      [{ readme: { out: "README.md" } }, ["output-hand-written"]],
      [{ readme: { out: "a.txt" } }, ["config-wrong-value"]],
      [{ readme: { source: "gone.md" } }, ["readme-not-found"]],
      [{ readme: "README.md" }, ["config-wrong-type"]],
      [{ include: { file: [], exclude: "bad.md" } }, ["config-unknown-key"]],
      [{ include: false, readme: false }, []],
    ]
  ) {
    using folder = project(talaria, { "README.md": "x", "bad.md": DIRECTIVE });
    const { diagnostics } = await outcome(folder);
    assertEquals(diagnostics.map(({ code }) => code), codes);
    assert(!folder.has("generated/README.md"));
  }
});

Deno.test("a project has a package readme only where it has a readme", async () => {
  using folder = project({}, {});
  const text = () => {
    const diagnostics = new Diagnostics();
    const opened = openProject({ cwd: folder.root }, diagnostics);
    return projectReadme(contextFactory(opened, GENERATORS)(diagnostics));
  };
  assertEquals(await text(), undefined);
  folder.write({ "Readme.md": "Yes\n<!-- remove-start -->\nNo" });
  assertEquals(await text(), "Yes\n");
});

full.test("gen include works from the command line", async () => {
  await using server = serve({ "/r.md": "Remote" });
  using folder = new TestProject({
    "main.md": DIRECTIVE,
    "docs/page.md": DIRECTIVE,
    "docs/skip.md": DIRECTIVE,
    "docs/a.txt": `[x](x.md) <!-- include ${server.url}/r.md -->`,
  });
  const include = (args, options) =>
    folder.gen(["include", "--remote", ...args], options);
  const [flat, check, usage] = await Promise.all([
    include(["main.md", "--flatten"]),
    include(["--check"]),
    include(["--flatten"]),
  ]);
  assertEquals(succeeded(flat).stdout, "[x](docs/x.md) Remote\n");
  assertEquals([check.code, usage.code], [1, 2]);
  assertStringIncludes(check.stderr, "main.md:1:1: error output-stale");
  assertEquals(folder.read("main.md"), DIRECTIVE);

  const cwd = folder.path("docs");
  assertEquals(
    succeeded(await include(["*.md", "--exclude", "skip.md"], { cwd })).stdout,
    "Wrote page.md\n1 file written, 0 unchanged.\n",
  );
  assertStringIncludes(
    succeeded(await include([])).stdout,
    "2 files written, 1 unchanged.",
  );
  succeeded(await include(["main.md", "-o", "docs/copy.md"]));
  assertEquals(body(folder.read("docs/copy.md")), "[x](x.md) Remote\n");
});

full.test("gen readme writes what gen does, and never over a hand-written file", async () => {
  const source = "[a](README.md)\n";
  using folder = new TestProject({ "README.md": source }, {
    talaria: { readme: GITHUB },
  });
  const [written, printed, refused, usage] = await Promise.all([
    folder.gen(["readme"]),
    folder.gen(["readme", "--stdout", "--ref", "v2"]),
    folder.gen(["readme", "--out", "README.md"]),
    folder.gen(["readme", "--out", "readme.txt"]),
  ]);
  assertStringIncludes(succeeded(written).stdout, "Wrote generated");
  assertEquals(
    succeeded(printed).stdout,
    `[a](${GITHUB.repository}/blob/v2/README.md)\n`,
  );
  assertEquals([refused.code, usage.code], [1, 2]);
  assertStringIncludes(refused.stderr, "output-hand-written");
  assertEquals(folder.read("README.md"), source);
  assertEquals((await generated(folder)).written, [
    "generated/this_assembly.ts",
  ]);
});

full.test("gen readme prints where there is no project", async () => {
  using folder = new Folder({ "intro.md": "[a](intro.md)" });
  const { stdout } = succeeded(
    await folder.deno([
      "run",
      "-A",
      `--config=${REPOSITORY}/deno.json`,
      `${REPOSITORY}/gen.ts`,
      "readme",
      "intro.md",
      `--repository=${GITHUB.repository}`,
      "--ref=v1",
    ]),
  );
  assertEquals(stdout, `[a](${BLOB}/intro.md)\n`);
});

Deno.test("the readme may include a copy that the same run makes", async () => {
  using folder = project({
    include: { files: [], flatten: { "copy.md": "a.md" } },
    readme: true,
  }, { "a.md": "A", "README.md": "<!-- include copy.md -->" });
  await generated(folder);
  assertEquals(body(folder.read("generated/README.md")), "A\n");
});

Deno.test("gen passes over what git ignores, until it does not", async () => {
  using folder = project({ include: true }, {
    ".gitignore": "build",
    "build/README.md": DIRECTIVE,
  });
  const problems = ["build/README.md:1:1 include-not-found"];
  await generated(folder);
  folder.write({ ".gitignore": "" });
  assertEquals((await outcome(folder)).problems, problems);

  folder.write({ ".gitignore": "build" });
  await folder.git("init");
  await generated(folder);
  await folder.git("add", "--force", "build");
  assertEquals((await outcome(folder)).problems, problems);
});

Deno.test("a new commit leaves the readme fresh on every kind of server", async () => {
  using folder = project({}, { "README.md": "[a](README.md) ![b](README.md)" });
  await folder.git("init");
  const link = "{repository}/browse/{path}?at={ref}";
  for (
    const readme of [
      { repository: "https://dev.azure.com/o/p/_git/r" },
      { repository: "https://codeberg.org/o/r" },
      {
        repository: "https://example.com/o/r",
        addresses: { link, image: link },
      },
    ]
  ) {
    folder.write({ "deno.json": { talaria: { git: false, readme } } });
    await folder.git("commit", "--allow-empty", "-m", "One");
    await generated(folder);
    await folder.git("commit", "--allow-empty", "-m", "Two");
    await generated(folder, { check: true });
  }
});
