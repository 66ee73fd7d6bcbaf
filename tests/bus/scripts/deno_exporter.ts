// Sends messages on a bus that has no telemetry option.

import { AsyncCommand, MessageBus, StreamCommand } from "@talaria/kit";

class Ship extends AsyncCommand {}
class List extends StreamCommand<number> {}
class Shipped {}

const pause = () => new Promise((resolve) => setTimeout(resolve));
const bus = new MessageBus();
bus.on(Shipped, () => {});
bus.handle(List, async function* () {
  yield 1;
  await pause();
  bus.notify(new Shipped());
  throw new RangeError("out of stock");
});
bus.handle(Ship, async () => {
  await pause();
  await Array.fromAsync(bus.executeStream(List)).catch(() => {});
});
await bus.executeAsync(Ship);
console.log("null");
