import assert from "node:assert/strict";
import { MessageBus, Services } from "@talaria/kit";
import { bridgeHttp } from "@talaria/kit/http";
import { addServices, SettingsToken } from "../generated/services.ts";
import { createApp } from "./app.ts";
import { commands, errors } from "./contract.ts";
import {
  GetOverview,
  OutOfStock,
  PlaceOrder,
  StockChanged,
} from "./messages.ts";
import { Sessions } from "./visitor.ts";

const EMAIL = "ann@example.com";

function testServices(): Services {
  return addServices(new Services())
    .replace(SettingsToken, { database: ":memory:" })
    .replace(Sessions, { customerOf: (token) => Number(token) || undefined });
}

/** Starts the app, and gives a way to get a customer's bus. No port is opened. */
async function start(services: Services) {
  const { fetch } = await createApp(services);
  return (id: number, language = "en") => {
    const bus = new MessageBus();
    const headers = { cookie: `session=${id}`, "accept-language": language };
    bridgeHttp(bus, "http://shop/api", {
      send: commands,
      errors,
      fetch,
      headers,
    });
    return bus;
  };
}

Deno.test("an order takes its stock, and only its customer sees it", async () => {
  await using services = testServices();
  const as = await start(services);
  using sent = services.get(MessageBus).record();
  const order = await as(1).executeAsync(new PlaceOrder("Assam", 2, EMAIL));
  assert.deepEqual(sent.of(StockChanged), [
    new StockChanged({ name: "Assam", stock: 38 }),
  ]);
  assert.deepEqual((await as(1).executeAsync(GetOverview)).orders, [order]);
  assert.deepEqual((await as(2).executeAsync(GetOverview)).orders, []);
  await assert.rejects(as(0).executeAsync(GetOverview), { status: 401 });
});

Deno.test("an order past the stock is rolled back, and refused in German", async () => {
  await using services = testServices();
  const bus = (await start(services))(1, "de-AT");
  const order = () => bus.executeAsync(new PlaceOrder("Oolong", 2, EMAIL));
  const [first, second] = await Promise.all([order(), order().catch((e) => e)]);
  assert(second instanceof OutOfStock);
  assert.equal(second.message, "Von Oolong ist nur noch 1 Packung da.");
  assert.deepEqual((await bus.executeAsync(GetOverview)).orders, [first]);
});
