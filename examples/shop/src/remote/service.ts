// The shop's handlers, as a process on NATS. It serves until its input ends.

import { connect } from "@nats-io/transport-node";
import { MessageBus, Services } from "@talaria/kit";
import { bridgeNats } from "@talaria/kit/nats";
import { addServices } from "../../generated/services.ts";
import { HANDLERS } from "./contract.ts";

await using connection = await connect({ servers: Deno.args[0] });
const bus = new MessageBus({ services: addServices(new Services()) });
await using _bridge = await bridgeNats(bus, connection, HANDLERS);

console.log(`The handlers serve on ${connection.getServer()}.`);
await Deno.stdin.readable.pipeTo(new WritableStream());
