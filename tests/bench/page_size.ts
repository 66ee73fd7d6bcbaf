// Prints the size of a page that sends one command, minified and gzipped.
//
//   deno run -A --config tests/bench/deno.json tests/bench/page_size.ts

import { gzipSync } from "node:zlib";
import { succeeded } from "../support/project.ts";
import { shipProject } from "./http_project.ts";

const pageWith = (setUp) => `
  import { MessageBus } from "@talaria/kit";
  import { bridgeHttp, httpClient, withResult } from "@talaria/kit/http";
  import { Ship, ShipFactory, ShipmentFactory } from "./mod.ts";
  const options = { send: [withResult(ShipFactory, ShipmentFactory)] };
  ${setUp}
  console.log(await shop.executeAsync(new Ship("A-1", globalThis.to, [])));`;

const PAGES = {
  httpClient: pageWith('const shop = httpClient("/api", options);'),
  "MessageBus and bridgeHttp": pageWith(
    'const shop = new MessageBus(); bridgeHttp(shop, "/api", options);',
  ),
  "MessageBus alone":
    'import { MessageBus } from "@talaria/kit"; console.log(new MessageBus());',
};

const rows = {};
for (const omit of [[], ["coerce", "jsonSchema"]]) {
  const project = await shipProject({ omit });
  for (const [name, source] of Object.entries(PAGES)) {
    project.write({ "page.ts": source });
    const { stdout } = succeeded(
      await project.deno([
        "bundle",
        "--minify",
        "--platform=browser",
        "page.ts",
      ]),
    );
    (rows[name] ??= {})[`bytes, omit: [${omit}]`] =
      gzipSync(stdout, { level: 9 }).length;
  }
}
console.table(rows);
