import { assertEquals } from "@std/assert";
import { full } from "../../support/project.ts";
import {
  after,
  analyzed,
  assertFindings,
  before,
  lintedProject,
  marked,
  TOOLS,
} from "./support.ts";

const MAIN =
  `import { AsyncCommand, type Bus, Command, StreamCommand } from "@talaria/kit";
class Ship extends AsyncCommand {}
class Pack extends Command {}
class Rows extends StreamCommand<number> {}
class Shipped {}
declare const bus: Bus;
declare const other: { notify(value: object): void; notifyAsync(value: object): Promise<void> };

await bus.notifyAsync(new Ship()); // ! command-as-event
bus.notify(new Pack()); // ! command-as-event
bus.notify(Pack); // ! command-as-event
bus.notify(Math.random() ? new Shipped() : new Rows()); // ! command-as-event
await bus.executeStream(Rows); // ! stream-not-read
bus.executeStream(new Rows()); // ! stream-not-read
const _forgotten = bus.executeStream(Rows); // ! stream-not-read
«¦await »bus.notifyAsync(new Shipped()); // ! event-not-awaited
export class Sender {
  constructor() {
    bus.notifyAsync(new Shipped()); // ! event-not-awaited
  }
}

bus.notify(new Shipped());
void bus.notifyAsync(new Shipped());
bus.notifyAsync(new Shipped()).catch(() => {});
other.notify(new Ship());
other.notifyAsync(new Shipped());
const rows = bus.executeStream(Rows);
await rows.next();
export const open = () => bus.executeStream(Rows);
ReadableStream.from(bus.executeStream(Rows));
// deno-lint-ignore talaria/command-as-event
bus.notify(new Pack());
`;

full.test("lost sends are warnings of gen analyze, which still passes", async () => {
  using project = lintedProject({ "main.ts": before(MAIN) });
  const { findings } = await analyzed(project);
  assertFindings(findings, marked({ "main.ts": MAIN }));
  assertEquals(
    new Set(findings.map((each) => each.severity)),
    new Set(["warning"]),
  );

  const fixed = await TOOLS["gen analyze"].fix(project);
  assertEquals([fixed.code, fixed.findings.length], [0, findings.length - 1]);
  assertEquals(project.read("main.ts"), after(MAIN));
});

Deno.test("a project that only notifies is analyzed", async () => {
  using project = lintedProject({
    "main.ts":
      `import { MessageBus } from "@talaria/kit";\nnew MessageBus().notifyAsync({});\n`,
  });
  assertEquals((await analyzed(project)).findings[0].code, "event-not-awaited");
});
