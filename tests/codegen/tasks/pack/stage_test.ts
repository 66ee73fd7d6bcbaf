import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { pack } from "@talaria/kit/tasks";
import { startRegistry } from "../../../support/jsr_registry.ts";
import { generated } from "../../../support/outcome.ts";
import {
  Folder,
  REPOSITORY,
  succeeded,
  TestProject,
} from "../../../support/project.ts";
import { brief, fileIn, member, namesIn, workspace } from "./support.ts";

Deno.test("ranges merge, and members are inlined or stay outside", async () => {
  using folder = workspace({
    "app/deno.json": member("app", {
      imports: { pinned: "jsr:@acme/pinned@1.0.0" },
      talaria: {
        pack: {
          inline: ["@acme/taken", "@acme/pined"],
          packageJson: { peerDependencies: { rxjs: "7" } },
        },
      },
    }),
    "app/mod.ts": `import "npm:jsonc-parser@~3.3.0"; import "npm:rxjs@^7.5.0";
      import "npm:mime"; import "old"; import "pinned"; import "@acme/taken";
      import "../near/mod.ts";
      export const url: string = import.meta.resolve("@acme/taken");`,
    "old/package.json": {
      name: "old",
      version: "1.0.0",
      private: true,
      type: "module",
      exports: "./index.js",
      dependencies: { "jsonc-parser": "^3.3.1", "mime": ">=4.1 <5" },
    },
    "old/index.js": `import "jsonc-parser"; import "mime"; import "fs";
      /** @import { T } from "@acme/taken" */
      /** @type {import("@acme/taken").T} "@acme/taken" */ export const a = 1;`,
    "taken/deno.json": member("taken"),
    "taken/mod.ts": "export type T = 1;",
    "pinned/deno.json": member("pinned"),
    "pinned/mod.ts": "",
    "near/deno.json": member("near"),
    "near/mod.ts": "",
  });
  const result = await pack({ cwd: folder.path("app") });
  assertEquals(result.inlined, ["@acme/taken", "old"]);
  assertEquals(brief(folder, result.warnings), [
    "app/deno.json:13 pack-inline-unused",
  ]);
  const manifest = JSON.parse(await fileIn(result.tarball, "package.json"));
  assertEquals(manifest.dependencies, {
    "@acme/near": "^1.0.0",
    "@acme/pinned": "1.0.0",
    "jsonc-parser": ">=3.3.0 <3.4.0-0 >=3.3.1 <4.0.0-0",
    "mime": ">=4.1 <5",
  });
  assertStringIncludes(
    await fileIn(result.tarball, "mod.js"),
    'import.meta.resolve("./_members/taken/mod.js")',
  );
  assertEquals(
    folder.read("app/dist/acme-app/_members/old/index.js"),
    `import "jsonc-parser"; import "mime"; import "node:fs";
      /** @import { T } from "../taken/mod.ts" */
      /** @type {import("../taken/mod.ts").T} "@acme/taken" */ export const a = 1;`,
  );
});

Deno.test("ambient types follow an alias, and JSX its runtime", async () => {
  using folder = workspace({
    "std.d.ts": 'declare module "path!" { export const DELIMITER: "a"[]; }',
    "app/deno.json": member("app"),
    "app/mod.ts": `/// <reference path="../view/globals.d.ts" />
      import { DELIMITER } from "path!";
      export const all: unknown = () => [DELIMITER.map((each) => each), BUILD];
      export { view } from "@acme/view";`,
    "view/deno.json": member("view", {
      publish: false,
      exports: "./mod.tsx",
      imports: { hono: "npm:hono@^5.0.0" },
      compilerOptions: { jsx: "react-jsx", jsxImportSource: "hono/jsx" },
    }),
    "view/mod.tsx": "export const view: unknown = <b>hi</b>;",
    "view/globals.d.ts": "declare const BUILD: 1;",
  }, {
    imports: { "path!": "npm:deno-std@1.3.1/path/mod.js" },
    compilerOptions: { types: ["./std.d.ts"] },
  });
  const { tarball, dependencies } = await pack({ cwd: folder.path("app") });
  assertEquals(dependencies, { "deno-std": "1.3.1", "hono": "^5.0.0" });
  assertStringIncludes(
    await fileIn(tarball, "_members/view/mod.js"),
    'from "hono/jsx/jsx-runtime"',
  );
  assert(!(await namesIn(tarball)).includes("_members/std.d.ts"));
});

Deno.test("other files go in by the rules of deno publish", async () => {
  using folder = workspace({
    ".gitignore": "*.log\nbuilt/\n",
    ".npmrc": "fund=false\n",
    "app/deno.json": member("app", {
      exclude: ["docs/old"],
      publish: {
        include: ["mod.ts", "docs", "built", "*.{txt,md}", "*.log"],
        exclude: ["b.txt", "!c.log"],
      },
    }),
    "app/mod.ts": `import "@acme/lib";
      export const env: URL = new URL("./.env", import.meta.url);
      export const load = (name: string): unknown => import(name);`,
    "app/readme.md": "[Guide](docs/a.md)\n",
    "app/.env": "",
    "app/a.txt": "",
    "app/b.txt": "",
    "app/c.log": "",
    "app/d.log": "",
    "app/e.csv": "",
    "app/built/a.css": "",
    "app/docs/.gitignore": "draft.md\n!kept.log\n",
    "app/docs/a.md": "",
    "app/docs/draft.md": "",
    "app/docs/kept.log": "",
    "app/docs/old/a.md": "",
    "lib/deno.json": member("lib", { publish: false }),
    "lib/mod.ts": 'new URL("./forms/", import.meta.url);',
    "lib/forms/a.html": "",
    "lib/forms/a.log": "",
    "lib/notes.txt": "",
  });
  const first = await pack({ cwd: folder.path("app") });
  assertEquals((await namesIn(first.tarball)).filter((n) => !/ts$/.test(n)), [
    "README.md",
    "_members/lib/forms/a.html",
    "_members/lib/mod.js",
    "a.txt",
    "built/a.css",
    "c.log",
    "docs/a.md",
    "docs/kept.log",
    "mod.js",
    "package.json",
  ]);
  assertEquals(brief(folder, first.warnings), [
    "app/mod.ts:2 pack-file-left-out",
    "app/mod.ts:3 pack-not-followed",
    "app/readme.md:1 pack-relative-links",
  ]);
  assertEquals(
    await fileIn(first.tarball, "README.md"),
    "[Guide](docs/a.md)\n",
  );
});

Deno.test("gen pack replaces its output, with the same bytes", async () => {
  using project = new TestProject({
    "mod.ts": 'export { Resources } from "./generated/this_assembly.ts";',
    "assets/a.txt": "a",
  }, member("app"));
  await generated(project);
  const { stdout } = succeeded(
    await project.gen(["pack", ".", "--set-version", "2.0.0"]),
  );
  const { version } = JSON.parse(
    Deno.readTextFileSync(`${REPOSITORY}/deno.json`),
  );
  assertEquals(stdout.replaceAll("\\", "/").split("\n"), [
    `Depends on @talaria/kit ^${version}`,
    "Staged dist/acme-app",
    "Wrote dist/acme-app-2.0.0.tgz",
    "",
  ]);
  const tarball = project.path("dist/acme-app-2.0.0.tgz");
  const first = Deno.readFileSync(tarball);
  project.write({ "dist/acme-app/stale.ts": "" });
  const again = await project.gen([
    "pack",
    "deno.json",
    "-q",
    "-p",
    "Version=2.0.0",
  ]);
  assertEquals(succeeded(again).stdout, "");
  assertEquals(Deno.readFileSync(tarball), first);
  assert(!project.has("dist/acme-app/stale.ts"));

  assertEquals((await project.gen(["pack", "assets"])).code, 1);
  assertEquals((await project.gen(["pack", ".", "-c", "deno.json"])).code, 2);
});

Deno.test("a private npm member brings its declarations", async () => {
  using folder = workspace({
    "app/deno.json": member("app"),
    "app/mod.ts": 'export { one } from "lib";',
    "lib/package.json": {
      name: "lib",
      type: "module",
      exports: { types: "./types/main.d.ts", import: "./main.js" },
    },
    "lib/main.js": "#!/usr/bin/env node\r\nexport const one = 1;",
    "lib/types/main.d.ts": "export declare const one: 1;",
  });
  const { tarball } = await pack({ cwd: folder.path("app") });
  assertStringIncludes(
    await fileIn(tarball, "mod.d.ts"),
    'export { one } from "./_members/lib/types/main.js"',
  );
  assertStringIncludes(
    await fileIn(tarball, "_members/lib/types/main.d.ts"),
    "one: 1",
  );
  assertStringIncludes(await fileIn(tarball, "mod.js"), "lib/main.js");
});

Deno.test("gen pack warns of a private member's computed paths, and sums up", async () => {
  const paths = `import { fileURLToPath } from "node:url";
    new URL(\`./forms/\${Date.now()}.html\`, import.meta.url);
    new URL("..", import.meta.url);
    fileURLToPath(import.meta.url);
    console.log(import.meta.dirname);
    console.log(import.meta.url, new URL("./made-later.log", import.meta.url));`;
  const names = ["a", "b", "c", "d", "e"];
  using project = new TestProject(
    {
      ...Object.fromEntries(names.flatMap((name) => [
        [`${name}/deno.json`, member(name, { publish: false })],
        [`${name}/mod.ts`, name === "a" ? paths : ""],
      ])),
      "app/deno.json": member("app"),
      "app/mod.ts": names.map((name) => `import "@acme/${name}";`).join("") +
        paths,
    },
    { workspace: ["app", ...names] },
  );
  const { stdout, stderr } = succeeded(await project.gen(["pack", "app"]));
  assertEquals(
    stderr.replaceAll("\\", "/").match(
      /\S+(?=:\d+: warning pack-not-followed)/g,
    ),
    [2, 3, 4, 5].map((line) => `a/mod.ts:${line}`),
  );
  assertStringIncludes(
    stdout,
    "Inlined @acme/a, @acme/b, @acme/c and 2 more\n",
  );
});

Deno.test("importing the tasks loads no TypeScript", async () => {
  using project = new TestProject();
  const { stdout } = succeeded(
    await project.deno(["info", "--json", "@talaria/kit/tasks"]),
  );
  const { modules, roots, redirects } = JSON.parse(stdout);
  const loaded = new Set([redirects[roots[0]] ?? roots[0]]);
  for (const url of loaded) {
    const module = modules.find(({ specifier }) => specifier === url);
    for (const { code, isDynamic } of module?.dependencies ?? []) {
      if (code && !isDynamic) loaded.add(code.specifier);
    }
  }
  const has = (name) => [...loaded].some((url) => url.includes(name));
  assertEquals([has("api/pack.ts"), has("npm:typescript")], [true, false]);
});

Deno.test("a workspace's root packs, with a dependency from JSR", async () => {
  await using registry = startRegistry();
  const env = { JSR_URL: registry.url };
  using outside = new Folder({
    "deno.json": member("outside"),
    "mod.ts": "export const outside = 1;",
  });
  succeeded(
    await outside.deno(["publish", "--token=t", "--no-provenance"], { env }),
  );
  using project = new TestProject(
    {
      "mod.ts": 'export * from "@acme/inner";',
      "inner/deno.json": member("inner", {
        publish: false,
        imports: { outside: "jsr:@acme/outside@1.0.0" },
      }),
      "inner/mod.ts": 'export * from "outside"; export * from "./self.js";',
      "inner/self.js": '// @ts-self-types="self"\nexport const self = 1;',
      "README.md": "<!-- remove-start -->",
      "inner/self.d.ts": "export const self: 1;",
    },
    member("app", {
      workspace: ["inner"],
      talaria: { readme: false },
      imports: { self: "./inner/self.d.ts" },
    }),
  );
  const { stdout } = succeeded(await project.gen(["pack"], { env }));
  assertStringIncludes(
    stdout,
    "Inlined @acme/inner\nDepends on @jsr/acme__outside 1.0.0\n",
  );
  assertStringIncludes(
    await fileIn(project.path("dist/acme-app-1.0.0.tgz"), "inner/mod.js"),
    'from "@jsr/acme__outside"',
  );
  assertStringIncludes(
    project.read("dist/acme-app/inner/self.js"),
    '@ts-self-types="./self.d.ts"',
  );
  assertEquals(
    project.read("dist/acme-app/README.md"),
    "<!-- remove-start -->",
  );
});
