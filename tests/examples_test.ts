import { assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { REPOSITORY, run, succeeded } from "./support/project.ts";

// `deno task test` generates for the example before any test starts.
const inShop = (...args) =>
  run(Deno.execPath(), args, { cwd: join(REPOSITORY, "examples", "shop") });

Deno.test("the shop prints its version, receipts in two languages and a report", async () => {
  const { stdout } = succeeded(await inShop("task", "start"));
  assertMatch(stdout, /^Hermes Tea Shop 1\.4\.0(\+[0-9a-f]{9})?\n/);
  for (
    const expected of [
      "--- Order A-1001 for Customer 17 ---\n2 × Assam\n1 × Teapot\nTotal with shipping: €54.00",
      "--- Bestellung A-1002 für Kunde 42 ---\n3 × Sencha\nSumme mit Versand: 32,50 €",
      "A-1003: Leider ausverkauft.\nA-1004: We cannot ship Assam to NZ.",
      "Revenue: €86.50\nRunning low: Sencha (2 left)\nRunning low: Teapot (1 left)",
    ]
  ) assertStringIncludes(stdout, expected);
});

Deno.test("the shop and its generated files pass check, lint and fmt", async () => {
  succeeded(await inShop("check", "src"));
  succeeded(await inShop("lint"));
  succeeded(await inShop("fmt", "--check"));
});
