import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import {
  chromiumFlags,
  findProgram,
  PATH_WITH_DENO,
} from "../support/programs.ts";
import { Folder, run, succeeded, TestProject } from "../support/project.ts";
import { APP_CONFIG, APP_FILES, APP_OUTPUT } from "./app.ts";

const CHROMIUM = findProgram("chromium");

// It shows what the app logs, and proves that the policy is in force.
const PAGE = {
  "/": [
    "text/html",
    '<!doctype html><meta charset="utf-8"><pre></pre><script src="/probe.js"></script><script type="module" src="/app.js"></script>',
  ],
  "/probe.js": [
    "text/javascript",
    `console.log = (line) => document.querySelector("pre").append("\\n" + line + "\\n");
     onerror = console.log;
     try { new Function(""); } catch (error) { console.log(error.name); }`,
  ],
};

async function renderInChromium(script) {
  const files = { ...PAGE, "/app.js": ["text/javascript", script] };
  await using server = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
  }, (request) => {
    const [type, body] = files[new URL(request.url).pathname] ?? [];
    const headers = {
      "content-type": type,
      "content-security-policy": "default-src 'self'",
    };
    return new Response(body, body ? { headers } : { status: 404 });
  });
  using profile = new Folder();
  const { stdout } = succeeded(
    await run(CHROMIUM.path, [
      ...chromiumFlags(profile),
      "--virtual-time-budget=5000",
      "--dump-dom",
      `http://127.0.0.1:${server.addr.port}/`,
    ]),
  );
  return stdout.replaceAll("&nbsp;", " ");
}

Deno.test("an app runs where Deno users ship it", async (t) => {
  using project = new TestProject(APP_FILES, APP_CONFIG);
  succeeded(await project.gen());
  const bundle = async (...flags) => {
    succeeded(
      await project.deno([
        "bundle",
        ...flags,
        "--output=.bundle.js",
        "main.ts",
      ]),
    );
    return project.read(".bundle.js");
  };

  await t.step(
    "as one file, away from its sources and with no permission",
    async () => {
      using elsewhere = new Folder({ "app.js": await bundle() });
      const env = { DENO_DIR: elsewhere.path("empty cache") };
      assertMatch(
        succeeded(
          await elsewhere.deno(["run", "--cached-only", "app.js"], { env }),
        ).stdout,
        APP_OUTPUT,
      );
    },
  );

  await t.step({
    name: "minified, in Chromium, under a policy without unsafe-eval",
    ignore: CHROMIUM.ignore,
    async fn() {
      const page = await renderInChromium(
        await bundle("--minify", "--platform=browser"),
      );
      assertStringIncludes(page, "EvalError");
      assertMatch(page, APP_OUTPUT);
    },
  });
});

Deno.test("gen runs with just the permissions that the manual gives", async () => {
  const manual = Deno.readTextFileSync(
    new URL("../../docs/setup.md", import.meta.url),
  );
  // The project lies in /tmp too, so the run gets a temporary folder of its own.
  using temporary = new Folder();
  const flags = /^deno run (--allow-read.*) @talaria\/kit\/gen$/m.exec(
    manual,
  )[1].replace("/tmp", temporary.root).split(" ");
  using project = new TestProject(APP_FILES, APP_CONFIG);
  await project.git("init");
  const env = { TMPDIR: temporary.root, PATH: PATH_WITH_DENO };
  const gen = (allowed) =>
    project.deno(["run", "--no-prompt", ...allowed, "@talaria/kit/gen"], {
      env,
    });
  for (const needed of flags) {
    assertEquals(
      (await gen(flags.filter((flag) => flag !== needed))).code,
      1,
      `${needed} is not needed`,
    );
  }
  assertStringIncludes(succeeded(await gen(flags)).stdout, "3 written");
  assertStringIncludes(succeeded(await gen(flags)).stdout, "3 unchanged");
});
