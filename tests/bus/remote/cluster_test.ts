import { assertEquals } from "@std/assert";
import {
  consumer,
  lettersOf,
  m,
  publisher,
  sorted,
} from "./support/durable.ts";
import { range, until } from "./support/fixture.ts";
import { NATS, NatsServer } from "./support/nats_server.ts";

Deno.test(
  "on three nodes, no event is lost or stored twice when the leader is killed",
  { ignore: NATS.ignore },
  async () => {
    await using stack = new AsyncDisposableStack();
    const nodes = (await NatsServer.startCluster()).map((each) =>
      stack.use(each)
    );
    const options = async () => ({
      connection: await nodes[0].connect({
        servers: nodes.map(({ address }) => address),
      }),
      timeout: 120_000,
      durable: { stream: { replicas: 3 }, ackWait: 1000, maxDeliveries: 2 },
    });
    // A new cluster refuses a stream until its leader has heard from all peers.
    let a;
    await until(async () =>
      a = await publisher(undefined, await options()).catch(() => {})
    );
    stack.use(a);
    const got = new Set();
    const listener = ({ n }) =>
      n < 0 ? Promise.reject(new Error("No")) : got.add(n);
    const b = stack.use(await consumer(undefined, listener, await options()));
    await a.bus.notifyAsync(new m.Tick(-1));
    await until(() => b.errors.length > 0);

    const { cluster, config } = await a.manager.streams.info("talaria");
    const dead = await a.manager.streams.info("talaria@dead");
    assertEquals([config.num_replicas, dead.config.num_replicas], [3, 3]);
    let next = 0;
    await Promise.all(
      range(20).map(async () => {
        for (let n; (n = next++) < 1000;) {
          if (n === 300) nodes[cluster.leader.slice(1)].stop();
          await a.bus.notifyAsync(new m.Tick(n));
        }
      }),
    );
    await until(() => got.size === 1000);
    // The meta leader, and that of the letters, may still be being elected.
    let info, letters;
    await until(async () =>
      info = await a.manager.streams.info("talaria").catch(() => {})
    );
    await until(async () => letters = await lettersOf(a).catch(() => {}));
    assertEquals([sorted(got), info.state.messages, letters.length, a.errors], [
      range(1000),
      1001,
      1,
      [],
    ]);
  },
);
