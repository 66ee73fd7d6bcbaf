// Requests over loopback, 16 at a time. The client shares the thread, which
// narrows every ratio.

import { serveResources } from "@talaria/kit/resources";
import { assertEquals } from "@std/assert";
import { toFileUrl } from "@std/path";
// Version 5 has no adapter for Deno on npm.
import { Hono } from "hono4";
import { serveStatic } from "hono4/deno";
import { generated } from "../support/outcome.ts";
import { TestProject } from "../support/project.ts";

const SIZES = { "2 kB": 2_000, "100 kB": 100_000, "3 MB": 3_000_000 };
const FILES_A_SIZE = 4;
const AT_A_TIME = 16;

const project = new TestProject({}, {
  talaria: { resources: { lazyAbove: 1_000_000 } },
});
addEventListener("unload", () => project[Symbol.dispose]());
const pathOf = (size, index) => `/img/${size}-${index % FILES_A_SIZE}.png`;
for (const size of Object.values(SIZES)) {
  for (let index = 0; index < FILES_A_SIZE; index++) {
    const bytes = Uint8Array.from({ length: size }, (_, at) => at * index);
    project.write({ [`assets${pathOf(size, index)}`]: bytes });
  }
}
await generated(project);
const { lookupResource } = await import(
  toFileUrl(project.path("generated/this_assembly.ts")).href
);

const HANDLERS = {
  "hono serveStatic":
    new Hono().use("*", serveStatic({ root: project.path("assets") })).fetch,
  serveResources: serveResources(lookupResource),
};

for (const [name, handler] of Object.entries(HANDLERS)) {
  const options = { hostname: "127.0.0.1", port: 0, onListen() {} };
  const server = Deno.serve(options, handler);
  server.unref();
  for (const [group, size] of Object.entries(SIZES)) {
    const ask = async (_, index) => {
      const url = `http://127.0.0.1:${server.addr.port}${pathOf(size, index)}`;
      assertEquals((await (await fetch(url)).bytes()).length, size);
    };
    Deno.bench(
      name,
      { group, baseline: name === "serveResources" },
      async () => {
        await Promise.all(Array.from({ length: AT_A_TIME }, ask));
      },
    );
  }
}
