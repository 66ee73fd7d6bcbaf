// The answering side of each case of remote_bench.ts.

import { connect } from "@nats-io/transport-node";
import { MessageBus } from "@talaria/kit";
import { bridgeNats } from "@talaria/kit/nats";
import { bridgePort } from "@talaria/kit/remote";

const { role, messages, servers } = JSON.parse(self.name);
const m = await import(messages);

function answer(command) {
  return command.lines
    ? { id: command.id, lines: command.lines.length }
    : command.a + command.b;
}

const bus = new MessageBus();
const receive = [m.AddFactory, m.ShipFactory];
for (const { type } of receive) {
  bus.handle(type, (command) => Promise.resolve(answer(command)));
}

if (role === "bridgePort") bridgePort(bus, self, { receive });
else {
  if (role === "postMessage") {
    self.onmessage = ({ data: { id, command } }) =>
      self.postMessage({ id, result: answer(command) });
  } else if (role === "bridgeNats") {
    await bridgeNats(bus, await connect({ servers }), { receive });
  } else {
    const connection = await connect({ servers });
    connection.subscribe("bare", {
      queue: "bare",
      callback: (_, message) =>
        message.respond(JSON.stringify(answer(message.json()))),
    });
    await connection.flush();
  }
  self.postMessage("ready");
}
