import {
  AsyncCommand,
  type ClassFactory,
  Command,
  MessageBus,
  Services,
} from "@talaria/kit";
import {
  bridgeHttp,
  httpClient,
  httpHandler,
  openApi,
} from "@talaria/kit/http";
import { bridgePort } from "@talaria/kit/remote";

class Pay extends AsyncCommand<number> {
  static readonly messageName = "Pay";
}
class Quote extends Command<number> {
  static readonly messageName = "Quote";
}
class Paid {
  static readonly messageName = "Paid";
}
class Declined extends Error {
  static readonly status = 402;
  constructor(readonly limit: number) {
    super();
  }
}

declare function factoryOf<C extends new () => object>(
  type: C,
): ClassFactory<InstanceType<C>, C>;
declare const request: Request;

const services = new Services();
const bus = new MessageBus({ services });
const receive = [factoryOf(Pay)];
const errors = [Declined];

const handler = httpHandler(bus, {
  receive,
  errors,
  createScope: ({ headers }) =>
    headers.has("authorization") ? services.createScope() : new Response(),
});
Deno.serve(handler);
bridgeHttp(bus, "/api", { send: receive, errors, fetch });
bridgeHttp(bus, "/api", { send: receive, fetch: handler, headers: { a: "b" } });
export const paid: number = await httpClient("/api", { send: receive })
  .executeAsync(Pay);
Response.json(openApi({ receive, errors, info: { title: "", version: "" } }));

bridgePort(bus, new WebSocket("/"), { send: receive, errors });
bridgePort(bus, Deno.upgradeWebSocket(request).socket, { maxBufferedBytes: 1 });
bridgePort(bus, new BroadcastChannel("app"), { receive });

// @ts-expect-error A synchronous command cannot cross.
httpHandler(bus, { receive: [factoryOf(Quote)] });
// @ts-expect-error An event takes a WebSocket.
bridgeHttp(bus, "/api", { send: [factoryOf(Paid)] });
// @ts-expect-error It has no status.
httpHandler(bus, { receive, errors: [RangeError] });
// @ts-expect-error A hook that returns nothing has neither opened nor refused.
httpHandler(bus, { receive, createScope() {} });
