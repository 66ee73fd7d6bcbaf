import { assertEquals, assertStringIncludes } from "@std/assert";
import { posix } from "node:path";
import ts from "typescript";
import { generated } from "../../support/outcome.ts";
import { Folder, full, REPOSITORY, succeeded } from "../../support/project.ts";
import { analyzed } from "../lint/support.ts";

// The export ./messages, and all that it imports.
const MODULES = {};
const reached = new Set(["messages"]);
for (const name of reached) {
  MODULES[name] = Deno.readTextFileSync(`${REPOSITORY}/bus/${name}.ts`);
  for (const [, path] of MODULES[name].matchAll(/from "(\.[^"]+)\.ts"/g)) {
    reached.add(posix.join(name, "..", path));
  }
}

const source = (kit) =>
  `import { type Bus, Command, type CommandHandler } from "${kit}/messages";
export class Quit extends Command {}
/** @service */
export class Quitter implements CommandHandler<Quit> {
  constructor(readonly bus: Bus) {}
  execute() { this.bus.executeAsync(Quit); }
}`;

async function assertRecognised(project, generate, analyze) {
  await generate(project);
  const output = project.read("generated/services.ts");
  assertStringIncludes(output, "new Quitter(s.get(MessageBus))");
  assertStringIncludes(output, "services.handler(Quit, Quitter);");
  project.remove("generated");
  const { findings } = await analyze(project);
  assertEquals(findings.map(({ code }) => code), ["command-not-async"]);
}

Deno.test("the package's types are recognised in an npm package's declarations", async () => {
  const root = "node_modules/@talaria/kit";
  using project = new Folder({
    "deno.json": {},
    "package.json": { dependencies: { "@talaria/kit": "0.1.0" } },
    [`${root}/package.json`]: {
      name: "@talaria/kit",
      version: "0.1.0",
      type: "module",
      exports: {
        "./messages": { types: "./messages.d.ts", default: "./messages.js" },
      },
    },
    [`${root}/messages.js`]: "",
    ...Object.fromEntries(
      Object.entries(MODULES).map(([name, text]) => [
        `${root}/${name}.d.ts`,
        ts.transpileDeclaration(text, {}).outputText.replaceAll('.ts"', '.js"'),
      ]),
    ),
    "main.ts": source("@talaria/kit"),
  });
  await assertRecognised(project, generated, analyzed);
});

full.test("the package's types are recognised at a jsr: address", async () => {
  const served = { "meta.json": JSON.stringify({ versions: { "0.1.0": {} } }) };
  const manifest = {};
  for (const [name, text] of Object.entries(MODULES)) {
    const bytes = new TextEncoder().encode(text);
    const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
    served[`0.1.0/${name}.ts`] = text;
    manifest[`/${name}.ts`] = {
      size: bytes.length,
      checksum: `sha256-${hash.toHex()}`,
    };
  }
  served["0.1.0_meta.json"] = JSON.stringify({
    exports: { "./messages": "./messages.ts" },
    manifest,
  });
  await using registry = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
  }, ({ url }) => {
    const body = served[url.split("/@talaria/kit/")[1]];
    return new Response(body, { status: body ? 200 : 404 });
  });
  using project = new Folder({
    "deno.json": {},
    "main.ts": source("jsr:@talaria/kit@^0.1.0"),
  });
  // Only a process of its own can be given another registry.
  const gen = (...args) =>
    project.deno([
      "run",
      "-A",
      `--config=${REPOSITORY}/deno.json`,
      `${REPOSITORY}/gen.ts`,
      ...args,
    ], { env: { JSR_URL: `http://127.0.0.1:${registry.addr.port}/` } });
  await assertRecognised(
    project,
    async () => succeeded(await gen()),
    async () => JSON.parse((await gen("analyze", "--json")).stdout),
  );
});
