import {
  assert,
  assertEquals,
  assertMatch,
  assertStringIncludes,
} from "@std/assert";
import { startRegistry } from "../../../support/jsr_registry.ts";
import { generated } from "../../../support/outcome.ts";
import {
  Folder,
  full,
  REPOSITORY,
  succeeded,
  TestProject,
} from "../../../support/project.ts";
import { residentGen } from "../../../support/resident_gen.ts";
import { member, PACK_LOCK, unpacked } from "./support.ts";

const resident = residentGen();
const EMPTY = ["a", "b", "c", "d"];

full.test("gen pack packs a workspace's root, with a dependency from JSR", async (t) => {
  await using registry = startRegistry();
  const env = { JSR_URL: registry.url };
  using outside = new Folder({
    "deno.json": member("outside"),
    "mod.ts": "export const outside = 1;",
  });
  succeeded(
    await outside.deno([
      "publish",
      "--token=t",
      "--no-provenance",
      "--no-check",
    ], { env }),
  );
  using project = new TestProject({
    "assets/a.txt": "a",
    "deno.lock": PACK_LOCK,
  }, member("app"));
  await generated(project);
  project.configure(member("app", {
    workspace: ["inner", ...EMPTY],
    talaria: {
      readme: false,
      pack: { packageJson: { peerDependencies: { rxjs: "7" } } },
    },
    imports: { self: "./inner/self.d.ts" },
  }));
  project.write({
    ...Object.fromEntries(EMPTY.flatMap((name) => [
      [`${name}/deno.json`, member(name, { publish: false })],
      [`${name}/mod.ts`, ""],
    ])),
    "mod.ts": `export * from "@acme/inner";
      export { Resources } from "./generated/this_assembly.ts";
      import "npm:rxjs@^7.5.0";
      ${EMPTY.map((name) => `import "@acme/${name}";`).join("")}
      export const load = (name: string): unknown => import(name);`,
    "inner/deno.json": member("inner", {
      publish: false,
      imports: { outside: "jsr:@acme/outside@1.0.0" },
    }),
    "inner/mod.ts": 'export * from "outside"; export * from "./self.js";',
    "inner/self.js": '// @ts-self-types="self"\nexport const self = 1;',
    "inner/self.d.ts": "export const self: 1;",
    "README.md": "<!-- remove-start -->",
  });
  const pack = (...args) =>
    resident(["pack", ...args], { cwd: project.root, env });
  const { stdout, stderr } = succeeded(await pack("--set-version", "2.0.0"));
  const tarball = project.path("dist/acme-app-2.0.0.tgz");

  await t.step("it sums up, and warns", () => {
    const { version } = JSON.parse(
      Deno.readTextFileSync(`${REPOSITORY}/deno.json`),
    );
    assertEquals(stdout.replaceAll("\\", "/").split("\n"), [
      "Inlined @acme/a, @acme/b, @acme/c and 2 more",
      `Depends on @jsr/acme__outside 1.0.0, @talaria/kit ^${version}, rxjs 7`,
      "Staged dist/acme-app",
      "Wrote dist/acme-app-2.0.0.tgz",
      "",
    ]);
    assertEquals(stderr.match(/\S+(?=:\d+: warning pack-not-followed)/g), [
      "mod.ts:5",
    ]);
  });

  await t.step(
    "JSR's packages get their npm names, and a peer is no dependency",
    async () => {
      using shipped = await unpacked(tarball);
      assertStringIncludes(
        shipped.read("inner/mod.js"),
        'from "@jsr/acme__outside"',
      );
      assertEquals(Object.keys(shipped.manifest.dependencies), [
        "@jsr/acme__outside",
        "@talaria/kit",
      ]);
      assertStringIncludes(
        project.read("dist/acme-app/inner/self.js"),
        '@ts-self-types="./self.d.ts"',
      );
      assertEquals(
        project.read("dist/acme-app/README.md"),
        "<!-- remove-start -->",
      );
    },
  );

  await t.step("it replaces its output, with the same bytes", async () => {
    const first = Deno.readFileSync(tarball);
    project.write({ "dist/acme-app/stale.ts": "" });
    assertEquals(
      succeeded(await pack("deno.json", "-q", "-p", "Version=2.0.0")).stdout,
      "",
    );
    assertEquals(Deno.readFileSync(tarball), first);
    assert(!project.has("dist/acme-app/stale.ts"));
  });

  await t.step("it takes one project, which must be there", async () => {
    assertMatch(
      (await pack("inner", "--set-version", "bad")).stderr,
      /^inner.deno.json:.*pack-version/,
    );
    assertEquals((await pack("assets")).code, 1);
    assertEquals((await pack(".", "-c", "deno.json")).code, 2);
  });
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
