// Prints the errors that a bus without onError leaves to the runtime.

import { MessageBus } from "@talaria/kit";
import { of } from "rxjs";

const seen: string[] = [];
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  seen.push(`rejection: ${event.reason}`);
});
addEventListener("error", (event) => {
  event.preventDefault();
  seen.push(`uncaught: ${event.error}`);
});
addEventListener("unload", () => console.log(JSON.stringify(seen.sort())));

const bus = new MessageBus();
bus.on(Object, () => Promise.reject("async listener"));
bus.observe(Object).subscribe(() => {
  throw "rxjs subscriber";
});
bus.notify({});

const traced = new MessageBus({ telemetry: true });
traced.on(Object, () => Promise.reject("traced async listener"));
traced.notify({});

const producing = new MessageBus();
producing.on(Object, () => {
  throw "listener of a produced event";
});
producing.produce(Object, of({}));
