import { assertEquals, assertStringIncludes } from "@std/assert";
import { relative } from "@std/path";
import { parse } from "jsonc-parser";
import { Folder, REPOSITORY, succeeded } from "../../support/project.ts";

const init = (folder) =>
  folder.deno(["run", "-A", `${REPOSITORY}/gen.ts`, "init"]);

Deno.test("init adds the task, the import, the link and the plugin, and keeps all else", async () => {
  using folder = new Folder({
    "deno.jsonc":
      '\ufeff{\r\n\t// mine\r\n\t"tasks": {\r\n\t\t"dev": "deno run main.ts" // starts it\r\n\t}\r\n}\r\n',
  });
  assertStringIncludes(
    succeeded(await init(folder)).stdout,
    "Ready: run `deno task gen`.",
  );
  const text = folder.read("deno.jsonc");
  assertStringIncludes(
    text,
    '\ufeff{\r\n\t// mine\r\n\t"tasks": {\r\n\t\t"dev": "deno run main.ts", // starts it\r\n',
  );
  assertEquals(parse(text.slice(1)), {
    tasks: { dev: "deno run main.ts", gen: "deno run -A @talaria/kit/gen" },
    imports: { "@talaria/kit": "jsr:@talaria/kit@^0.1.0" },
    links: [relative(folder.root, REPOSITORY)],
    lint: { plugins: ["jsr:@talaria/kit@^0.1.0/lint"] },
    talaria: { shapes: { constraints: "all" } },
  });
  assertEquals(
    succeeded(await init(folder)).stdout,
    "Ready: run `deno task gen`.\n",
  );
  assertEquals(folder.read("deno.jsonc"), text);
});

Deno.test("init replaces no task, plugin or import map", async () => {
  using folder = new Folder({
    "deno.json": {
      tasks: { gen: "make" },
      importMap: "map.json",
      lint: { plugins: ["./mine.ts"] },
    },
  });
  assertStringIncludes(
    succeeded(await init(folder)).stdout,
    "to your import map",
  );
  const { tasks, imports, lint } = JSON.parse(folder.read("deno.json"));
  assertEquals(tasks, {
    gen: "make",
    "gen:talaria": "deno run -A @talaria/kit/gen",
  });
  assertEquals([imports, lint.plugins], [undefined, [
    "./mine.ts",
    "jsr:@talaria/kit@^0.1.0/lint",
  ]]);
});

Deno.test("init leaves a config that it cannot extend as it was", async () => {
  using folder = new Folder({
    "deno.json": '{ "lint": { "plugins": "./mine.ts" } }',
  });
  const { code, stderr } = await init(folder);
  assertEquals([code, folder.read("deno.json")], [
    1,
    '{ "lint": { "plugins": "./mine.ts" } }',
  ]);
  assertStringIncludes(stderr, "deno.json:1:13: error config-wrong-type");
});

Deno.test("init makes an empty folder ready to generate", async () => {
  using folder = new Folder({
    "deno.lock": Deno.readTextFileSync(`${REPOSITORY}/deno.lock`),
  });
  assertStringIncludes(
    succeeded(await init(folder)).stdout,
    "Created deno.json",
  );
  assertStringIncludes(
    succeeded(await folder.deno(["task", "gen"])).stdout,
    "1 written",
  );
});
