import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { toFileUrl } from "@std/path";
import { Folder } from "../../../support/project.ts";
import {
  brief,
  flattened,
  lines,
  problems,
  resolveIncludes,
  serve,
} from "./support.ts";

const withOld = (target) =>
  lines(`<!-- include ${target} -->`, "Old", `<!-- ${target} -->`);

Deno.test("a download nests, has anchors, and its links become absolute", async () => {
  await using server = serve({
    "/docs/a.md":
      "No\n<!-- #p -->\n[x](x.md) ![y](/y.png)\n\n<!-- include b.md -->",
    "/docs/b.md": "\ufeffB\r\n",
  });
  const { url } = server;
  assertEquals(
    await flattened({
      "main.md":
        `<!-- include ${url}/docs/a.md#p -->\n\n<!-- include ${url}/docs/b.md -->`,
      "b.md": "Local",
    }, { remote: true }),
    `[x](${url}/docs/x.md) ![y](${url}/y.png)\n\nB\n\nB\n`,
  );
  assertEquals(server.requests, ["/docs/a.md", "/docs/b.md"]);
});

Deno.test("nothing is downloaded unless enabled", async () => {
  await using server = serve({ "/a.md": "New" });
  const main = withOld(`${server.url}/a.md`);
  using folder = new Folder({ "main.md": main });
  const { warnings } = await resolveIncludes({ cwd: folder.root });
  assertEquals(brief(folder, warnings), ["main.md:1 include-remote-disabled"]);
  assertEquals(folder.read("main.md"), main);
  assertEquals(await flattened({ "main.md": main }), "Old\n");

  folder.write({ "main.md": `<!-- include ${server.url}/a.md -->` });
  assertEquals(await problems(resolveIncludes, folder, { remote: false }), [
    "main.md:1 include-remote-disabled",
  ]);
  assertEquals(server.requests, []);
});

Deno.test("a failed download keeps the old content, and names its cause", async () => {
  const stalled = Promise.withResolvers();
  await using server = serve({
    "/large.md": "x".repeat(101),
    "/binary.md": new Uint8Array([0xc3, 0x28]),
    "/page.md": () =>
      new Response("<p>", { headers: { "content-type": "text/html" } }),
    "/slow.md": () => stalled.promise,
  });
  try {
    for (
      const [name, remote, cause] of [
        ["gone.md?token=secret", true, "status 404"],
        ["large.md", { maxSize: 100 }, "limit of 100 bytes"],
        ["binary.md", true, "not UTF-8"],
        ["page.md", true, "a web page"],
        ["slow.md", { timeout: 0.05 }, "more than 0.05 s"],
      ]
    ) {
      const main = withOld(`${server.url}/${name}`);
      using folder = new Folder({ "main.md": main });
      const { warnings } = await resolveIncludes({ cwd: folder.root, remote });
      assertEquals(brief(folder, warnings), [
        "main.md:1 include-download-failed",
      ]);
      assertStringIncludes(warnings[0].message, cause);
      assert(!warnings[0].message.includes("secret"));
      assertEquals(folder.read("main.md"), main);
    }
  } finally {
    stalled.resolve(new Response());
  }
});

Deno.test("a failure further down keeps the nearest old content", async () => {
  await using server = serve({});
  const gone = `${server.url}/gone.md`;
  const main = withOld("d/a.txt");
  using folder = new Folder({
    "main.md": main,
    "d/a.txt": `A\n\n<!-- include ${gone} -->`,
  });
  const options = { cwd: folder.root, remote: true };
  await resolveIncludes(options);
  assertEquals(folder.read("main.md"), main);

  folder.write({ "d/a.txt": `A\n\n${withOld(gone).replace("Old", "[x](x)")}` });
  await resolveIncludes(options);
  assertEquals(folder.read("main.md"), main.replace("Old", "A\n\n[x](d/x)"));
});

Deno.test("a download cannot include a local file", async () => {
  using folder = new Folder({ "local.txt": "Local" });
  await using server = serve({
    "/a.md": `<!-- include ${toFileUrl(folder.path("local.txt"))} -->`,
  });
  folder.write({ "main.md": `<!-- include ${server.url}/a.md -->` });
  assertEquals(await problems(resolveIncludes, folder, { remote: true }), [
    "include-bad-address",
  ]);
});
