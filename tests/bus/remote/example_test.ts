import { assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { PATH_WITH_DENO } from "../../support/programs.ts";
import { full, REPOSITORY, run, succeeded } from "../../support/project.ts";
import { natsTest } from "./support/nats_server.ts";

// `deno task test` generates for the example before any test starts.
async function shop(...args) {
  const cwd = join(REPOSITORY, "examples", "shop");
  return succeeded(
    await run(Deno.execPath(), args, { cwd, env: { PATH: PATH_WITH_DENO } }),
  )
    .stdout;
}

const remote = (...args) => shop("task", "remote", ...args);

let local;
const printedLocally = () => local ??= shop("task", "start");

full.test("the shop prints the same with its handlers in a worker", async () => {
  const expected = await printedLocally();
  assertStringIncludes(expected, "Revenue: €86.50");
  assertEquals(await remote(), expected);
});

natsTest(
  "the shop prints the same with its handlers across NATS",
  async (server) => {
    const connection = await server.connect();
    const orders = connection.subscribe("talaria.command.shop.PlaceOrder", {
      callback() {},
    });
    await connection.flush();
    assertEquals(await remote(server.address), await printedLocally());
    await connection.flush();
    assertEquals(orders.getReceived(), 4);
  },
);
