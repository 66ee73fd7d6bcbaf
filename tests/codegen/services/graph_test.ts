import { assertEquals, assertStringIncludes } from "@std/assert";
import {
  full,
  REPOSITORY,
  run,
  succeeded,
  TestProject,
} from "../../support/project.ts";

full.test("the docs show the example's real diagram", async () => {
  const { stdout } = succeeded(
    await run(Deno.execPath(), ["task", "gen", "graph"], {
      cwd: `${REPOSITORY}/examples/shop`,
    }),
  );
  assertStringIncludes(
    Deno.readTextFileSync(`${REPOSITORY}/docs/wiring.md`),
    `\`\`\`mermaid\n${stdout}\`\`\``,
  );
});

full.test("gen graph joins the members of a workspace into one diagram", async () => {
  using project = new TestProject({
    "core/deno.json": { name: "@shop/core", exports: "./mod.ts" },
    "core/mod.ts":
      `import { AsyncCommand, Command, type CommandHandler, type EventProducer } from "@talaria/kit";
export class Pay extends Command {}
export class Lost extends Command {}
export class Far extends AsyncCommand { static readonly messageName = "Far"; }
export class Changed {}
export class Paid extends Changed {}
export class Till implements CommandHandler<Pay> { execute() {} }
export class Bank implements EventProducer<Paid> { async *produce() {} }`,
    "app/deno.json": {},
    "app/<b>#1.ts": `import { MessageBus } from "@talaria/kit";
import { bridgePort } from "@talaria/kit/remote";
import { Changed, Far, Lost, Pay, Till } from "@shop/core";
const bus = new MessageBus();
bus.handle(Pay, new Till());
bus.on(Changed, () => {});
export const end = () => [1, 2].map(() => bus.execute(new Pay()));
export class Page {
  async show() { bus.execute(Pay); bus.execute(Pay); bus.execute(Lost); await bus.executeAsync(Far); }
}
const FarFactory = { type: Far, create: () => new Far(), jsonSchema: () => ({}) };
export function connect(worker: Worker) { bridgePort(bus, worker, { send: [FarFactory] }); }
({ notify(_: object) {} }).notify(new Changed());`,
  }, { workspace: ["core", "app"] });
  assertEquals(
    succeeded(await project.gen(["graph"])).stdout,
    `flowchart LR
  Page["Page"] --> Far(["Far"])
  Far --> Connect["connect"]
  Page --> Lost(["Lost"])
  Page --> Pay(["Pay"])
  End["end"] --> Pay
  Pay --> Till["Till"]
  Changed{{"Changed"}} -.-> _b_1_ts["#60;b#62;#35;1.ts"]
  Bank["Bank"] -.-> Paid{{"Paid"}}
  Paid -.-> _b_1_ts
`,
  );
});
