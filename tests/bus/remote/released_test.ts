import { assert, assertEquals, assertRejects } from "@std/assert";
import { toFileUrl } from "@std/path";
import { Folder, REPOSITORY, run, succeeded } from "../../support/project.ts";
import { numbersAfter, spawnScript } from "./support/child.ts";
import {
  CONSUMER,
  consumer,
  m,
  publisher,
  settled,
  sorted,
} from "./support/durable.ts";
import { range, until } from "./support/fixture.ts";
import { NATS, NatsServer } from "./support/nats_server.ts";
import { onNats } from "./support/sides.ts";

const RELEASE = "5975c4f";
const git = (...args) => run("git", args, { cwd: REPOSITORY });
const isAbsent = await git("cat-file", "-e", RELEASE).then(
  ({ code }) => code !== 0,
  () => true,
);
const ignore = NATS.ignore || (isAbsent && !Deno.env.get("TALARIA_NO_SKIP"));

Deno.test(
  "a process of 0.1.0 and a new one work side by side",
  { ignore },
  async (t) => {
    using release = new Folder();
    succeeded(
      await git(
        "archive",
        "-o",
        release.path("code.tar"),
        RELEASE,
        "mod.ts",
        "bus",
        "resources",
      ),
    );
    succeeded(await run("tar", ["-xf", "code.tar"], { cwd: release.root }));
    await using server = await NatsServer.start();
    await using old = spawnScript(
      "released_process.ts",
      toFileUrl(release.root).href,
      server.address,
    );
    await old.said(/^ready/);
    const context = () => ({ tenant: "A" });

    await t.step("commands and plain events, both ways", async () => {
      class OutOfStock extends Error {
        code = "E_STOCK";
      }
      await using a = await onNats(server, {
        send: [m.AddFactory, m.CountFactory, m.NoteFactory],
        receive: [m.EchoFactory, m.ListParcelsFactory],
        errors: [OutOfStock],
        context,
      });
      // Each side's command lasts until it has been probed.
      a.bus.handle(
        m.Echo,
        ({ value }) =>
          new Promise((_, reject) =>
            setTimeout(reject, 1400, new OutOfStock(value))
          ),
      );
      a.bus.handle(m.ListParcels, async function* () {
        yield* range(40);
      });
      await a.bus.notifyAsync(new m.Note("None left"), { id: "note" });
      const controller = new AbortController();
      const cancelled = assertRejects(() =>
        a.bus.executeAsync(new m.Add(0, 0), controller)
      );
      assertEquals(await a.bus.executeAsync(new m.Add(1, 2)), 3);
      controller.abort();
      await cancelled;
      assertEquals(
        await Array.fromAsync(a.bus.executeStream(new m.Count(40))),
        range(40),
      );
      await old.said(/^aborted/);
      await old.said(/^called Error: None left, 40 items/);
      assertEquals(a.errors, []);
    });

    await t.step("its stream, consumer and stored events", async () => {
      const [mailed, audited] = [[], []];
      await using a = await publisher(server, { context });
      await settled(a);
      await using mail = await consumer(server, ({ n }) => mailed.push(n));
      await using audit = await consumer(server, ({ n }) => audited.push(n), {
        group: "audit",
      });
      for (let n = 10; n < 400; n++) {
        await a.bus.notifyAsync(new m.Tick(n), { id: `${n}` });
      }
      const got = () => numbersAfter("got", old);
      await until(() =>
        got().length + mailed.length >= 400 && audited.length >= 400
      );
      assertEquals([sorted([...got(), ...mailed]), audited], [
        range(400),
        range(400),
      ]);
      assert(mailed.length > 0 && got().length > 10, "One member had them all");
      const { config } = await a.manager.consumers.info(...CONSUMER);
      assertEquals([config.max_ack_pending, mail.errors, audit.errors], [
        -1,
        [],
        [],
      ]);
    });
    assertEquals(old.lines.filter((line) => line.startsWith("error")), []);
  },
);
