import { DatabaseSync } from "node:sqlite";
import { assertEquals } from "@std/assert";
import { toFileUrl } from "@std/path";
import { generated } from "../../support/outcome.ts";
import { TestProject } from "../../support/project.ts";
import { spawnScript } from "./support/child.ts";
import { durably, settled } from "./support/durable.ts";
import { blockOf } from "./support/fixture.ts";
import { natsTest } from "./support/nats_server.ts";

natsTest(
  "the manual's outbox survives a kill before the store, and one after it",
  async (server) => {
    using project = new TestProject(
      Object.fromEntries(
        ["src/messages.ts", "outbox.ts"].map((
          file,
        ) => [file, blockOf("durable.md", file)]),
      ),
      { talaria: { sources: ["src/*.ts"] } },
    );
    await generated(project);
    const root = toFileUrl(project.root).href;
    const { PaidFactory } = await import(`${root}/generated/factories.ts`);
    const { sendOutbox } = await import(`${root}/outbox.ts`);
    await using a = await durably(server, { send: [PaidFactory] });
    using db = new DatabaseSync(project.path("shop.db"));
    const rows = () => db.prepare("SELECT id FROM outbox").all();
    const stored = async () =>
      (await a.manager.streams.info("talaria")).state.messages;

    for (const [step, count] of [["commit", 0], ["store", 1]]) {
      await using app = spawnScript(
        "outbox_process.ts",
        root,
        project.path("shop.db"),
        server.address,
        step,
      );
      assertEquals((await app.ended()).signal, "SIGKILL", app.lines.join("\n"));
      assertEquals([rows().length, await stored()], [1, count]);
    }
    const [{ id }] = rows();
    await sendOutbox(db, a.bus);

    const got = [];
    await using b = await durably(server, {
      receive: [PaidFactory],
      group: "mail",
      durable: { maxDeliveries: Infinity },
    });
    b.bus.on(PaidFactory.type, {
      handle: (event, { id }) => got.push({ ...event, id }),
    });
    await settled(b, "mail@shop+Paid");
    assertEquals([got, rows(), await stored()], [
      [{ order: "A-17", cents: 450, id }],
      [],
      1,
    ]);
  },
);
