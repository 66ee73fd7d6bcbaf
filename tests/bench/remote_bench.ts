// Request and reply through a bridge, against the bare transport. The handlers
// of each case run in a thread of their own. Every case sends 2,000 commands.

import { connect } from "@nats-io/transport-node";
import { MessageBus } from "@talaria/kit";
import { bridgeNats } from "@talaria/kit/nats";
import { bridgePort } from "@talaria/kit/remote";
import {
  generateMessages,
  range,
  urlOfMessages,
} from "../bus/remote/support/fixture.ts";
import { NatsServer } from "../bus/remote/support/nats_server.ts";

const COMMANDS = 2000;

const messages = urlOfMessages(await generateMessages());
const m = await import(messages);
const server = await NatsServer.start();
globalThis.addEventListener("unload", () => server[Symbol.dispose]());

const PAYLOADS = {
  "two numbers": {
    commands: range(COMMANDS).map((n) => new m.Add(n, n / 8)),
    fits: (command, result) => result === command.a + command.b,
  },
  "an order": {
    commands: range(COMMANDS).map((n) =>
      new m.Ship(
        `A-${n}`,
        {
          name: `Customer ${n % 97}`,
          street: `${n % 50} Harbour Road`,
          country: "IE",
        },
        range(1 + n % 9).map((line) => ({
          product: `Tea ${n + line}`,
          quantity: line + 1,
          price: 4.5 + line,
        })),
      )
    ),
    fits: (command, result) => result.id === command.id,
  },
};

async function startWorker(role) {
  const worker = new Worker(import.meta.resolve("./remote_worker.ts"), {
    type: "module",
    name: JSON.stringify({ role, messages, servers: server.address }),
  });
  if (role !== "bridgePort") {
    await new Promise((resolve) => worker.onmessage = resolve);
  }
  return worker;
}

const send = [m.AddFactory, m.ShipFactory];

const CASES = {
  worker: {
    async "bare postMessage"() {
      const worker = await startWorker("postMessage");
      const waiting = new Map();
      let lastId = 0;
      worker.onmessage = ({ data: { id, result } }) => {
        waiting.get(id)(result);
        waiting.delete(id);
      };
      return (command) =>
        new Promise((resolve) => {
          waiting.set(++lastId, resolve);
          worker.postMessage({ id: lastId, command });
        });
    },
    async bridgePort() {
      const bus = new MessageBus();
      bridgePort(bus, await startWorker("bridgePort"), { send });
      return (command) => bus.executeAsync(command);
    },
  },
  NATS: {
    async "bare client"() {
      await startWorker("client");
      // Without this option, the client would take two stack traces a request.
      const connection = await connect({
        servers: server.address,
        noAsyncTraces: true,
      });
      return async (command) =>
        (await connection.request("bare", JSON.stringify(command), {
          timeout: 30_000,
        })).json();
    },
    async bridgeNats() {
      await startWorker("bridgeNats");
      const bus = new MessageBus();
      await bridgeNats(bus, await connect({ servers: server.address }), {
        send,
      });
      return (command) => bus.executeAsync(command);
    },
  },
};

for (const [transport, cases] of Object.entries(CASES)) {
  const requests = [];
  for (const [name, start] of Object.entries(cases)) {
    requests.push([name, await start()]);
  }
  for (const [payload, { commands, fits }] of Object.entries(PAYLOADS)) {
    for (const inFlight of [1, 100]) {
      for (const [name, request] of requests) {
        const group = `${transport}, ${payload}, ${inFlight} in flight`;
        Deno.bench(
          name,
          { group, baseline: name.startsWith("bare") },
          async () => {
            let next = 0;
            await Promise.all(
              range(inFlight).map(async () => {
                while (next < COMMANDS) {
                  const command = commands[next++];
                  if (!fits(command, await request(command))) {
                    throw new Error("Cannot trust the figures: a wrong answer");
                  }
                }
              }),
            );
          },
        );
      }
    }
  }
}
