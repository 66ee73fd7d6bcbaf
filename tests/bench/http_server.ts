// One server of http_load.ts, by its name. It prints its port, and for each
// input the microseconds of CPU that it has used.

import { cpuUsage } from "node:process";

const [name, messages] = Deno.args;

const total = (lines) => lines.reduce((sum, line) => sum + line.quantity, 0);
const ship = ({ id, lines }) => Promise.resolve({ id, lines: total(lines) });

async function zodSchema() {
  const { z } = await import("zod");
  return z.compile(z.object({
    id: z.string(),
    to: z.object({ name: z.string(), street: z.string(), country: z.string() }),
    lines: z.array(
      z.object({
        product: z.string(),
        quantity: z.number(),
        price: z.number(),
      }),
    ),
  }));
}

function isShip(data) {
  return typeof data?.id === "string" && typeof data.to?.name === "string" &&
    typeof data.to.street === "string" && typeof data.to.country === "string" &&
    Array.isArray(data.lines) &&
    data.lines.every((line) =>
      typeof line?.product === "string" && typeof line.quantity === "number" &&
      typeof line.price === "number"
    );
}

const byHand = (read) => async (request) => {
  if (request.method !== "POST" || !request.url.endsWith("/test.Ship")) {
    return new Response(null, { status: 404 });
  }
  if (request.headers.get("content-type") !== "application/json") {
    return new Response(null, { status: 415 });
  }
  let data;
  try {
    data = await read(request);
  } catch {
    // It is refused below.
  }
  if (!isShip(data)) return new Response(null, { status: 400 });
  return Response.json(await ship(data));
};

/** As httpHandler does, this refuses a body that is too large or is no UTF-8. */
function readWithCare(request) {
  if (!(request.headers.get("content-length") <= 2 ** 20)) return undefined;
  return request.text()
    .then((text) => text.includes("\uFFFD") ? undefined : JSON.parse(text));
}

const HANDLERS = {
  bare: () => byHand((request) => request.json()),
  careful: () => byHand(readWithCare),
  async httpHandler() {
    const { MessageBus } = await import("@talaria/kit");
    const { httpHandler, withResult } = await import("@talaria/kit/http");
    const m = await import(messages);
    const bus = new MessageBus();
    bus.handle(m.Ship, ship);
    return httpHandler(bus, {
      receive: [withResult(m.ShipFactory, m.ShipmentFactory)],
    });
  },
  async tRPC() {
    const { initTRPC } = await import("@trpc/server");
    const { fetchRequestHandler } = await import("@trpc/server/adapters/fetch");
    const t = initTRPC.create({ isDev: false });
    const procedure = t.procedure.input(await zodSchema())
      .mutation(({ input }) => ship(input));
    const router = t.router({ test: { Ship: procedure } });
    return (req) => fetchRequestHandler({ endpoint: "", req, router });
  },
  async oRPC() {
    const { os } = await import("@orpc/server");
    const { RPCHandler } = await import("@orpc/server/fetch");
    const procedure = os.input(await zodSchema())
      .handler(({ input }) => ship(input));
    const handler = new RPCHandler({ "test.Ship": procedure });
    return async (request) => (await handler.handle(request)).response;
  },
};

Deno.serve({
  hostname: "127.0.0.1",
  port: 0,
  onListen: ({ port }) => console.log(port),
}, await HANDLERS[name]());

// The benchmark's end closes this pipe.
for await (const _ of Deno.stdin.readable) {
  const { user, system } = cpuUsage();
  console.log(user + system);
}
Deno.exit();
