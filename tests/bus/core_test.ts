import { assertEquals, assertRejects } from "@std/assert";
import { MessageBus } from "@talaria/kit";
import { CORES } from "../../bus/shared_routers.ts";
import { fail, Shipped } from "./support.ts";

Deno.test("a bridge can publish without echo, and learns of failures", async () => {
  const bus = new MessageBus({ onError() {} });
  const { events } = CORES.get(bus);
  const log = [];
  const outbound = ({ id }) => log.push(`out ${id}`);
  bus.on(Shipped, outbound);
  bus.on(Shipped, ({ id }) => {
    log.push(`local ${id}`);
    if (id === 1) bus.notify(new Shipped(2));
  });
  await events.receive(new Shipped(1), bus, { except: outbound });
  assertEquals(log, ["local 1", "out 2", "local 2"]);

  bus.on(Shipped, fail(new Error("boom")));
  const inbound = () =>
    events.receive(new Shipped(3), bus, { except: outbound });
  await assertRejects(inbound, Error, "boom");
});
