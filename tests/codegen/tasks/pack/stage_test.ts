// Each pack has Deno check types, so all cases share one workspace and one pack.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { pack } from "@talaria/kit/tasks";
import { full } from "../../../support/project.ts";
import { brief, member, unpacked, workspace } from "./support.ts";

const RANGES = {
  "app/ranges.ts": `import "npm:jsonc-parser@~3.3.0"; import "npm:rxjs@^7.5.0";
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
};

const AMBIENT = {
  "std.d.ts": 'declare module "path!" { export const DELIMITER: "a"[]; }',
  "app/ambient.ts": `/// <reference path="../view/globals.d.ts" />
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
};

const COMPUTED_PATHS = `import { fileURLToPath } from "node:url";
    new URL(\`./forms/\${Date.now()}.html\`, import.meta.url);
    new URL("..", import.meta.url);
    fileURLToPath(import.meta.url);
    console.log(import.meta.dirname);
    console.log(import.meta.url, new URL("./made-later.log", import.meta.url));`;

const ASSETS = {
  ".gitignore": "*.log\nbuilt/\n",
  ".npmrc": "fund=false\n",
  "app/assets.ts": `import "@acme/lib";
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
  "app/paths.ts": `import "@acme/paths"; ${COMPUTED_PATHS}`,
  "paths/deno.json": member("paths", { publish: false }),
  "paths/mod.ts": COMPUTED_PATHS,
};

const JAVASCRIPT = {
  "app/npm.ts": 'import "semver"; import "parse5"; export { one } from "one";',
  "one/package.json": {
    name: "one",
    type: "module",
    exports: { types: "./types/main.d.ts", import: "./main.js" },
    peerDependencies: { ignore: ">=6", unused: "1" },
    devDependencies: { ignore: "^7.0.0" },
  },
  "one/main.js":
    '#!/usr/bin/env node\r\nimport "ignore"; export const one = 1;',
  "one/types/main.d.ts": "export declare const one: 1;",
  "app/typed.js": '// @ts-self-types="./own.d.ts"\nexport const typed = 1;',
  "app/own.d.ts": "export const typed: 1;",
  "app/package.json": {
    type: "module",
    engines: { node: ">=20" },
    funding: "https://example.com",
    sideEffects: ["./paths.ts"],
    keywords: ["old"],
    bin: { built: "./dist/cli.js", ignored: "./c.log" },
    publishConfig: { access: "public", main: "./dist/mod.js", directory: "a" },
    scripts: { test: "deno test", postinstall: "node setup.js" },
    peerDependencies: {
      "semver": "catalog:",
      "@acme/near": "workspace:^",
      "jose": "catalog:other",
    },
    peerDependenciesMeta: { semver: { optional: true } },
    optionalDependencies: { parse5: "^8.0.0" },
    devDependencies: { semver: "^7.7.0", parse5: "^8.0.0" },
  },
};

const MODULES = ["ranges", "ambient", "assets", "paths", "npm"];

const APP = member("app", {
  exports: { ".": "./mod.ts", "./typed": "./typed.js" },
  imports: { pinned: "jsr:@acme/pinned@1.0.0" },
  exclude: ["docs/old"],
  publish: {
    include: ["mod.ts", "docs", "built", "*.{txt,md}", "*.log"],
    exclude: ["b.txt", "!c.log"],
  },
  talaria: {
    readme: { repository: "https://example.com/acme/app" },
    pack: {
      inline: ["@acme/taken", "@acme/pined"],
      packageJson: { keywords: ["new"] },
    },
  },
});

full.test("a workspace with members of every kind packs", async (t) => {
  using folder = workspace({
    ...RANGES,
    ...AMBIENT,
    ...ASSETS,
    ...JAVASCRIPT,
    "app/deno.json": APP,
    "app/mod.ts": MODULES.map((name) => `export * from "./${name}.ts";`).join(
      "\n",
    ),
  }, {
    imports: { "path!": "npm:deno-std@1.3.1/path/mod.js" },
    compilerOptions: { types: ["./std.d.ts"] },
    catalog: { semver: "^6.0.0 || ^7.0.0" },
  });
  const result = await pack({ cwd: folder.path("app") });
  using shipped = await unpacked(result.tarball);
  const { manifest, names } = shipped;

  await t.step("ranges merge, and members are inlined or stay outside", () => {
    assertEquals(result.inlined, [
      "@acme/lib",
      "@acme/paths",
      "@acme/taken",
      "@acme/view",
      "old",
      "one",
    ]);
    assertEquals(manifest.dependencies, {
      "@acme/pinned": "1.0.0",
      "deno-std": "1.3.1",
      "hono": "^5.0.0",
      "jsonc-parser": ">=3.3.0 <3.4.0-0 >=3.3.1 <4.0.0-0",
      "mime": ">=4.1 <5",
      "rxjs": "^7.5.0",
    });
    assertStringIncludes(
      shipped.read("ranges.js"),
      'import.meta.resolve("./_members/taken/mod.js")',
    );
    assertEquals(
      folder.read("app/dist/acme-app/_members/old/index.js"),
      `import "jsonc-parser"; import "mime"; import "node:fs";
      /** @import { T } from "../taken/mod.ts" */
      /** @type {import("../taken/mod.ts").T} "@acme/taken" */ export const a = 1;`,
    );
  });

  await t.step(
    "the member's package.json keeps its peers and published fields",
    () => {
      const { dependencies, exports } = manifest;
      assertEquals(manifest, {
        name: "@acme/app",
        version: "1.0.0",
        dependencies,
        exports,
        type: "module",
        license: "MIT",
        main: "./mod.js",
        types: "./mod.d.ts",
        engines: { node: ">=20" },
        funding: "https://example.com",
        sideEffects: ["./paths.js"],
        keywords: ["new"],
        publishConfig: { access: "public" },
        peerDependencies: {
          "ignore": ">=6",
          "semver": "^6.0.0 || ^7.0.0",
          "@acme/near": "^1.0.0",
          "jose": "*",
        },
        peerDependenciesMeta: { semver: { optional: true } },
        optionalDependencies: { parse5: "^8.0.0" },
      });
      assertEquals(result.dependencies.semver, "^6.0.0 || ^7.0.0");
      // JSR has no peers, and must not get the one version that is in use.
      const { imports } = JSON.parse(
        folder.read("app/dist/acme-app/deno.json"),
      );
      assertEquals([imports.semver, imports.ignore], [
        "npm:semver@^7.0.0",
        "npm:ignore@^7.0.0",
      ]);
    },
  );

  await t.step("ambient types follow an alias, and JSX its runtime", () => {
    assertStringIncludes(
      shipped.read("_members/view/mod.js"),
      'from "hono/jsx/jsx-runtime"',
    );
    assert(!names.includes("_members/std.d.ts"));
  });

  await t.step("other files go in by the rules of deno publish", () => {
    assertEquals(names.filter((name) => !/\.[jt]s$/.test(name)), [
      "README.md",
      "_members/lib/forms/a.html",
      "a.txt",
      "built/a.css",
      "c.log",
      "docs/a.md",
      "docs/kept.log",
      "package.json",
    ]);
    assertEquals(shipped.read("README.md"), "[Guide](docs/a.md)\n");
  });

  await t.step(
    "JavaScript brings its declarations",
    () => {
      assertStringIncludes(
        shipped.read("npm.d.ts"),
        'export { one } from "./_members/one/types/main.js"',
      );
      assertStringIncludes(
        shipped.read("_members/one/types/main.d.ts"),
        "one: 1",
      );
      assertStringIncludes(shipped.read("npm.js"), "one/main.js");
      assertEquals(
        Object.values(manifest.exports).map((
          { types, import: file },
        ) => [types, file, shipped.has(file)]),
        [["./mod.d.ts", "./mod.js", true], [
          "./own.d.ts",
          "./typed.js",
          true,
        ]],
      );
    },
  );

  await t.step("what may be missing is a warning", () => {
    assertEquals(brief(folder, result.warnings).sort(), [
      "app/assets.ts:2 pack-file-left-out",
      "app/assets.ts:3 pack-not-followed",
      "app/deno.json:30 pack-relative-links",
      "app/deno.json:35 pack-inline-unused",
      "app/package.json:1 pack-range-assumed",
      "app/package.json:14 pack-field-left-out",
      "app/package.json:15 pack-field-left-out",
      "app/package.json:22 pack-field-left-out",
      ...[2, 3, 4, 5].map((line) => `paths/mod.ts:${line} pack-not-followed`),
    ]);
  });
});

full.test("an export without declarations is a warning, and costs no other its own", async () => {
  using folder = workspace({
    "app/deno.json": member("app", {
      exports: { ".": "./mod.ts", "./bare": "./bare.js" },
    }),
    "app/mod.ts": "export const typed = 1;",
    "app/bare.js": "export const bare = 1;",
  });
  const { tarball, warnings } = await pack({ cwd: folder.path("app") });
  using shipped = await unpacked(tarball);
  assertEquals(shipped.names, [
    "bare.js",
    "mod.d.ts",
    "mod.js",
    "package.json",
  ]);
  assertEquals(shipped.manifest.exports["./bare"].import, "./bare.js");
  assertEquals(brief(folder, warnings), [
    "app/deno.json:7 pack-no-declarations",
  ]);
});
