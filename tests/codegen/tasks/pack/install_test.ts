import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { pack } from "@talaria/kit/tasks";
import { generated } from "../../../support/outcome.ts";
import { Folder, full, run, succeeded } from "../../../support/project.ts";
import { installed, member, unpacked, workspace } from "./support.ts";

const LONG = `${"deep/".repeat(22)}lazy.ts`;

const FILES = {
  ".gitignore": "dist\ngenerated\nsecret.*\n",
  "LICENSE": "MIT",
  "shared.ts": 'export const shared = "shared";',
  "app/deno.json": member("app", {
    description: "An app",
    exports: { ".": "./mod.ts", "./worker": "./start.ts" },
    imports: { "@/": "./src/", "types": "npm:mime@^4.0.0" },
    talaria: {
      pack: {
        packageJson: {
          keywords: ["a"],
          bin: { hi: "./cli.js", ho: "tool.js" },
        },
      },
    },
  }),
  "app/cli.ts": `#!/usr/bin/env node\r
import { lazy } from "@acme/text/lazy";
export const slow = lazy.repeat(2);
console.log(slow);`,
  "app/tool.js": 'console.log("ho");',
  "app/README.md":
    "# App\n\n<!-- include intro.md -->\n\n[Licence](../LICENSE)\n",
  "app/intro.md": "Welcome.\n",
  "app/secret.txt": "not for the registry",
  "app/mod_test.ts": 'import "unused";',
  "app/src/local.ts": 'export const local = "local";',
  "app/mod.ts": `\ufeff// import { text } from "@acme/text";\r
const quoted = '😀 import "@acme/text"'; import { text, type Text } from "@acme/text";\r
import { basename } from "@std/path";
import mime from "types";
import { core } from "@acme/core/extra";
import { local } from "@/local.ts";
import { shared } from "../shared.ts";
import config from "./deno.json" with { type: "json" };
import { Info } from "./generated/this_assembly.ts";
export * from "@acme/text";
export type Again = import("@acme/text").Text;
export const Color = {
  /**
   * Grass.
   */
  Green: "green",
} as const;
export function echo(value: Text): Text { return value; }
export async function report(): Promise<unknown[]> {
  const { lazy } = await import(\`@acme/text/lazy\`);
  return [quoted, text, basename("a/b"), mime.getType("a.png"), core, local, shared, lazy,
    config.version, Info.version];
}
`,
  "app/start.ts": `export const worker: Worker =
  new Worker(new URL("./work.ts", import.meta.url), { type: "module" });`,
  "app/work.ts": `import { lazy } from "@acme/text/lazy";
console.log(lazy); self.close();`,
  "text/deno.json": member("text", {
    publish: false,
    exports: { ".": "./mod.ts", "./lazy": `./${LONG}` },
    imports: { "mime": "npm:mime@4.1.2" },
  }),
  "text/mod.ts": `import { readFileSync } from "node:fs";
import "mime";
// @ts-types="@acme/base/types"
import { base } from "@acme/base";
export interface Text { readonly words: string }
export const text: string =
  base + readFileSync(new URL("./data/word.txt", import.meta.url), "utf8");
`,
  "text/data/word.txt": "word",
  "text/unused.ts": "",
  [`text/${LONG}`]: 'export const lazy = "lazy";',
  "base/deno.json": {
    name: "@acme/base",
    exports: { ".": "./mod.js", "./types": "./types.d.ts" },
  },
  "base/mod.js": 'export const base = "base ";',
  "base/types.d.ts": "export const base: string;",
  "core/deno.json": member("core", {
    version: "2.1.0",
    exports: { ".": "./mod.ts", "./extra": "./extra.ts" },
  }),
  "core/mod.ts": "export {};",
  "core/extra.ts": 'export const core = "core";',
};

full.test("a member with private members packs, installs and runs", async (t) => {
  using folder = workspace(FILES, {
    imports: {
      "@std/path": "npm:deno-std@1.3.1/path/mod.js",
      "unused": "npm:jose@^6.1.0",
    },
  });
  await folder.git("init");
  await folder.git("remote", "add", "origin", "git@github.com:acme/shop.git");
  await folder.git("add", ".");
  await folder.git("commit", "-m", "Start");
  await generated(folder);
  const before = folder.read("app/generated/this_assembly.ts");
  const app = await pack({ cwd: folder.path("app"), version: "3.0.0-rc.1" });
  using shipped = await unpacked(app.tarball);

  await t.step(
    "the tarball has what the exports reach, with pins",
    () => {
      const dependencies = {
        "@acme/core": "^2.1.0",
        "deno-std": "1.3.1",
        "mime": "4.1.2",
      };
      assertEquals(app, {
        name: "@acme/app",
        version: "3.0.0-rc.1",
        tarball: folder.path("app/dist/acme-app-3.0.0-rc.1.tgz"),
        folder: folder.path("app/dist/acme-app"),
        inlined: ["@acme/base", "@acme/text"],
        dependencies,
        warnings: [],
      });
      const { manifest, names } = shipped;
      assertEquals(manifest.dependencies, dependencies);
      assertEquals(Object.keys(manifest.exports), [".", "./worker"]);
      assertEquals([manifest.description, manifest.keywords], ["An app", [
        "a",
      ]]);
      assert(names.includes("LICENSE") && names.includes("intro.md"));
      assertEquals(
        names.filter((name) => /secret|test|unused|core|entries/.test(name)),
        [],
      );
    },
  );

  await t.step("each command is an executable file of it", () => {
    assertEquals(shipped.manifest.bin, { hi: "./cli.js", ho: "./tool.js" });
    if (Deno.build.os === "windows") return;
    assertEquals(Deno.statSync(shipped.path("cli.js")).mode & 0o777, 0o755);
  });

  await t.step("its readme is the package readme", async () => {
    const commit = await folder.git("rev-parse", "HEAD");
    assertEquals(
      shipped.read("README.md"),
      `# App\n\nWelcome.\n\n[Licence](https://github.com/acme/shop/blob/${commit}/LICENSE)\n`,
    );
  });

  await t.step("the sources and comments stay as they were", async () => {
    assertEquals(folder.read("app/generated/this_assembly.ts"), before);
    assertEquals(await folder.git("status", "--short"), "");
    assertStringIncludes(
      folder.read("app/dist/acme-app/mod.ts"),
      '// import { text } from "@acme/text";',
    );
  });

  await t.step("the staged folder passes a dry run where it lies", async () => {
    const { output } = succeeded(
      await folder.deno(["publish", "--dry-run"], { cwd: app.folder }),
    );
    assertStringIncludes(output, "generated/this_assembly.ts");
  });

  await t.step("it runs under Node and Deno, with its types", async () => {
    using core = new Folder({
      "package.json": {
        name: "@acme/core",
        version: "2.1.0",
        type: "module",
        exports: { "./extra": "./extra.js" },
      },
      "extra.js": FILES["core/extra.ts"],
    });
    const { npmPackages } = JSON.parse(
      succeeded(await folder.deno(["info", "--json", "app/mod.ts"])).stdout,
    );
    using project = await installed(app.tarball, {
      "@acme/core": core.root,
      "deno-std": npmPackages["deno-std@1.3.1"].localPath,
      "mime": npmPackages["mime@4.1.2"].localPath,
    });
    project.write({
      "main.js": `import { report } from "@acme/app";
        console.log(JSON.stringify(await report()));`,
      "typed.ts": `import { type Again, Color, echo } from "@acme/app";
        import "@acme/app/worker";
        const text: Again = echo({ words: "a" });
        // @ts-expect-error: the private member's type came along
        echo({ words: text });
        // @ts-expect-error: a comment does not part a member from its readonly
        Color.Green = "green";`,
    });
    const { stdout } = succeeded(
      await run("node", ["main.js"], { cwd: project.root }),
    );
    assertEquals(JSON.parse(stdout), [
      '😀 import "@acme/text"',
      "base word",
      "b",
      "image/png",
      "core",
      "local",
      "shared",
      "lazy",
      "3.0.0-rc.1",
      "3.0.0-rc.1",
    ]);
    const typed = await project.deno(["run", "--check", "-R", "typed.ts"]);
    assertEquals(succeeded(typed).stdout, "lazy\n");

    for (const [name, printed] of [["hi", "lazylazy\n"], ["ho", "ho\n"]]) {
      const ending = Deno.build.os === "windows" ? ".cmd" : "";
      const command = project.path("node_modules/.bin", name + ending);
      assertEquals(succeeded(await run(command, [])).stdout, printed);
    }
  });
});
