// `Echo` tells this worker how to misbehave. Its name is the address of the messages.

import { MessageBus } from "@talaria/kit";
import { bridgePort } from "@talaria/kit/remote";

const m = await import(self.name);
// A worker that is slow to start must miss nothing.
await new Promise((resolve) => setTimeout(resolve, 50));

const bus = new MessageBus();
const never = new Promise(() => {});
const ACTS = {
  hang: () => never,
  throw: () =>
    new Promise(() =>
      setTimeout(() => {
        throw new Error("Out of tea");
      })
    ),
  reject: () => new Promise(() => Promise.reject(new Error("Out of tea"))),
  close: () => new Promise(() => self.close()),
  answerAndClose: () => void setTimeout(() => self.close()),
  spin() {
    const end = Date.now() + 1500;
    while (Date.now() < end);
    return "done";
  },
};
bus.handle(m.Echo, async ({ value }) => await ACTS[value]());
bus.handle(m.Add, ({ a, b }) => Promise.resolve(a + b));
bus.handle(m.Count, async function* ({ to }) {
  for (let n = 0; n < to; n++) yield n;
});
bus.on(m.Tick, async ({ n }) => {
  await new Promise((resolve) => setTimeout(resolve, 10));
  bus.notify(new m.Note(n));
});
bridgePort(bus, self, {
  receive: [m.EchoFactory, m.AddFactory, m.CountFactory, m.TickFactory],
  send: [m.NoteFactory],
});
