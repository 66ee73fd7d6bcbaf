import { assert, assertEquals } from "@std/assert";
import { pack } from "@talaria/kit/tasks";
import { full } from "../../../support/project.ts";
import { faultIn } from "../../../../codegen/tasks/pack/declarations.ts";
import { brief, member, refusal, unpacked, workspace } from "./support.ts";

Deno.test("all problems of the sources come at once, and nothing is written", async () => {
  using folder = workspace({
    "app/deno.json": member("app"),
    "app/mod.ts": `import "npm:jsonc-parser@3.3.1";
      import "@acme/lib";
      import "unknown";
      import "./generated/this_assembly.ts";
      import "../open/inner.ts";
      import "./_members/lib/mod.ts";
      import "./view.tsx";`,
    "app/view.tsx": "/** @jsxImportSource ./ui */",
    "app/_members/lib/mod.ts": "",
    "app/README.md": "[Gone](gone.md)",
    "app/dist/acme-app/mine.txt": "mine",
    "lib/deno.json": member("lib", { publish: false }),
    "lib/mod.ts": '\nimport "npm:jsonc-parser@~3.2.0";',
    "open/deno.json": member("open"),
    "open/mod.ts": "",
    "open/inner.ts": "",
  }, { compilerOptions: { jsx: "react-jsx" } });
  assertEquals((await refusal(folder)).sort(), [
    "app/README.md:1 readme-broken-link",
    "app/_members/lib/mod.ts:1 pack-path-taken",
    "app/dist/acme-app:1 output-hand-written",
    "app/mod.ts:3 pack-unresolved",
    "app/mod.ts:4 file-not-found",
    "app/mod.ts:5 pack-not-exported",
    "app/view.tsx:1 pack-jsx-source",
    "lib/mod.ts:2 pack-dependency-conflict",
  ]);
  assertEquals(folder.read("app/dist/acme-app/mine.txt"), "mine");
  assert(!folder.has("app/dist/acme-app-1.0.0.tgz"));
});

Deno.test("an import from an address is refused", async () => {
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(""),
  );
  using folder = workspace({
    "app/deno.json": member("app"),
    "app/mod.ts": `import "http://127.0.0.1:${server.addr.port}/a.js";`,
  });
  assertEquals(await refusal(folder), ["app/mod.ts:1 pack-remote-import"]);
});

Deno.test("a package needs a name, a version, exports and the files of its commands", async () => {
  using folder = workspace({
    "app/deno.json": {
      name: "app",
      talaria: { pack: { uot: "a", packageJson: { version: "1" } } },
    },
    "app/package.json": "",
    "lib/deno.json": member("lib"),
    "tool/deno.json": member("tool"),
    "tool/package.json": { bin: { tool: "./cli.js" } },
  });
  assertEquals(await refusal(folder, { cwd: folder.path("tool") }), [
    "tool/package.json:3 pack-bin-missing",
  ]);
  assertEquals(await refusal(folder), [
    "app/deno.json:5 config-unknown-key",
    "app/deno.json:2 pack-name",
    "app/deno.json:1 pack-version",
    "app/deno.json:1 config-missing-key",
    "app/deno.json:7 config-wrong-value",
  ]);
  assertEquals(await refusal(folder, { cwd: folder.root }), [
    "deno.json:1 pack-name",
  ]);
  for (const version of ["v1.0.0", "1.0", "1.0.0/../x", ""]) {
    assertEquals(await refusal(folder, { cwd: folder.path("lib"), version }), [
      "lib/deno.json:3 pack-version",
    ]);
  }
});

full.test("what Deno rejects is reported in the source file", async () => {
  using folder = workspace({
    "app/deno.json": member("app", { license: undefined }),
    "app/mod.ts": 'export * from "@acme/lib";',
    "lib/deno.json": member("lib", { publish: false, exports: "./é a.ts" }),
    "lib/é a.ts": '\nexport const a: number = "";\nexport const b: 1 = 2;',
  });
  assertEquals(await refusal(folder), [
    "lib/é a.ts:2 pack-rejected",
    "lib/é a.ts:3 pack-rejected",
  ]);
  folder.write({ "lib/é a.ts": "\nexport const a = () => Math.random();" });
  assertEquals((await refusal(folder)).sort(), [
    "app/deno.json:1 pack-rejected", // no licence
    "lib/é a.ts:1 pack-rejected", // a name that JSR refuses
    "lib/é a.ts:2 pack-rejected",
  ]);
  assert(!folder.has("app/dist"));

  folder.write({
    "LICENSE": "MIT",
    "lib/deno.json": member("lib", { publish: false }),
    "lib/mod.ts": folder.read("lib/é a.ts"),
  });
  const { tarball, warnings } = await pack({
    cwd: folder.root,
    config: "app/deno.json",
    out: "packed",
    allowSlowTypes: true,
  });
  assertEquals(tarball, folder.path("packed/acme-app-1.0.0.tgz"));
  using shipped = await unpacked(tarball);
  assert(shipped.names.includes("mod.js"));
  assertEquals(brief(folder, warnings), [
    "app/deno.json:4 pack-no-declarations",
  ]);
});

Deno.test("declarations that do not parse as they were meant are not shipped", async () => {
  using folder = workspace({
    "app/deno.json": member("app", { compilerOptions: { skipLibCheck: true } }),
    "app/mod.ts": 'export type { A } from "./a.d.ts";',
    "app/a.d.ts": "export interface A {\n  readonly\n  b: 1;\n}",
  });
  assertEquals([...new Set(await refusal(folder))], [
    "app/a.d.ts:1 pack-declaration-invalid",
  ]);
  assert(!folder.has("app/dist"));
  assertEquals(
    faultIn("a.d.ts", "\nexport declare const a: ;"),
    "a.d.ts:2: Type expected.",
  );
});
