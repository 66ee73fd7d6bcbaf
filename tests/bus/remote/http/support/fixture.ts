import { toFileUrl } from "@std/path";
import { generated } from "../../../../support/outcome.ts";
import { TestProject } from "../../../../support/project.ts";

/** A project with ./messages.ts and their factories, which its mod.ts exports. */
export const project = new TestProject(
  {
    "messages.ts": Deno.readTextFileSync(
      new URL("messages.ts", import.meta.url),
    ),
    "mod.ts":
      'export * from "./messages.ts";\nexport * from "./generated/factories.ts";\n',
  },
  // No factory has a mode of its own, so the kit must bring what it needs.
  {
    talaria: {
      sources: ["messages.ts"],
      shapes: { modes: [] },
    },
  },
);
globalThis.addEventListener("unload", () => project[Symbol.dispose]());
await generated(project);

export const m = await import(toFileUrl(project.path("mod.ts")).href);

export const RECEIPT = new m.Receipt(
  "A-1",
  [{ sku: "assam", quantity: 2 }],
  new Date("2026-03-01T10:00:00Z"),
  2n ** 60n,
  new Map([["assam", 7]]),
);
