// Opens and closes sockets in rounds, and prints the heap after each.

import { MessageBus } from "@talaria/kit";
import { bridgePort } from "@talaria/kit/remote";
import { serve } from "../http/support/serve.ts";

const m = await import(Deno.args[0]);
const bus = new MessageBus();
bus.handle(m.Add, ({ a, b }) => {
  bus.notify(new m.Tick(a));
  return Promise.resolve(a + b);
});
const open = new Set();
await using server = serve((request) => {
  const { socket, response } = Deno.upgradeWebSocket(request);
  const { closed } = bridgePort(bus, socket, {
    receive: [m.AddFactory],
    send: [m.TickFactory, m.EchoFactory],
    sendFrom: new MessageBus(),
  });
  open.add(closed);
  closed.then(() => open.delete(closed));
  return response;
});

async function visit(n) {
  const page = new MessageBus();
  const socket = new WebSocket(`ws://127.0.0.1:${server.port}`);
  const bridge = bridgePort(page, socket, {
    send: [m.AddFactory],
    receive: [m.TickFactory],
  });
  await page.executeAsync(new m.Add(n, 1));
  if (n % 2 === 0) await bridge.close();
  socket.close();
  await new Promise((resolve) => socket.onclose = resolve);
}

async function heapAfter(count) {
  for (let done = 0; done < count; done += 20) {
    await Promise.all(Array.from({ length: 20 }, (_, n) => visit(n)));
  }
  await Promise.all(open);
  await new Promise((resolve) => setTimeout(resolve));
  globalThis.gc();
  return Deno.memoryUsage().heapUsed;
}

console.log(JSON.stringify([await heapAfter(200), await heapAfter(1000)]));
