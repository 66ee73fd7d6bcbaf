// The storefront, with the shop's handlers elsewhere: in a worker or, given the
// address of a NATS server, in a process of their own.

import { MessageBus } from "@talaria/kit";
import { bridgeNats } from "@talaria/kit/nats";
import { bridgePort } from "@talaria/kit/remote";
import { runStorefront } from "../storefront.ts";
import { STOREFRONT } from "./contract.ts";

const [ordersFile, address] = Deno.args;
const bus = new MessageBus();
await (address ? overNats(address) : inWorker());

async function inWorker(): Promise<void> {
  const worker = new Worker(import.meta.resolve("./worker.ts"), {
    type: "module",
  });
  const bridge = bridgePort(bus, worker, STOREFRONT);
  await runStorefront(bus, ordersFile);
  await bridge.close();
  worker.terminate();
}

async function overNats(servers: string): Promise<void> {
  const { connect } = await import("@nats-io/transport-node");
  await using connection = await connect({ servers });
  await using _bridge = await bridgeNats(bus, connection, STOREFRONT);

  const service = new Deno.Command("deno", {
    args: ["run", "--allow-net", import.meta.resolve("./service.ts"), servers],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  // Its first line says that it is ready.
  await service.stdout.getReader().read();
  await runStorefront(bus, ordersFile);
  await service.stdin.close();
  await service.status;
}
