import { MessageBus, negotiateLocale, type Services } from "@talaria/kit";
import { httpHandler, openApi } from "@talaria/kit/http";
import { bridgePort } from "@talaria/kit/remote";
import { serveResources } from "@talaria/kit/resources";
import { Hono } from "hono";
import { setCookie } from "hono/cookie";
import { parse } from "hono/utils/cookie";
import { SettingsToken, VisitorToken } from "../generated/services.ts";
import { lookupResource, stringLocales } from "../generated/this_assembly.ts";
import { commands, describe, errors, events } from "./contract.ts";
import { Sessions } from "./visitor.ts";

export async function createApp(services: Services): Promise<Hono> {
  const bus = new MessageBus({ services });
  await services.start();
  const sessions = services.get(Sessions);
  const { origin } = services.get(SettingsToken);

  const customerOf = ({ headers }: Request) =>
    sessions.customerOf(parse(headers.get("cookie") ?? "").session);
  const localeOf = ({ headers }: Request) =>
    negotiateLocale(headers.get("accept-language"), stringLocales);

  const api = httpHandler(bus, {
    receive: commands,
    errors,
    describeIssue: (issue, request) => describe(issue, localeOf(request)),
    createScope(request) {
      const id = customerOf(request);
      if (id === undefined) return new Response(null, { status: 401 });
      return services.createScope()
        .value(VisitorToken, { id, locale: localeOf(request) });
    },
  });
  const document = openApi({
    receive: commands,
    errors,
    info: { title: "Orders", version: "1" },
    servers: [{ url: "/api" }],
  });
  const files = serveResources(lookupResource);

  return new Hono()
    .all("/api/*", (c) => api(c.req.raw))
    .get("/openapi.json", () => Response.json(document))
    .get("/events", (c) => {
      // Any site can open a socket to this one, with the visitor's cookies.
      if (c.req.header("origin") !== (origin ?? new URL(c.req.url).origin)) {
        return c.body(null, 403);
      }
      const { socket, response } = Deno.upgradeWebSocket(c.req.raw);
      bridgePort(bus, socket, { send: events });
      return response;
    })
    .get("/", async (c, next) => {
      await next();
      c.header("content-security-policy", "default-src 'self'");
      if (customerOf(c.req.raw) !== undefined) return;
      const token = await sessions.signIn();
      setCookie(c, "session", token, { httpOnly: true, sameSite: "Lax" });
    })
    .get("*", (c) => files(c.req.raw));
}
