import type { Bus, Registration } from "../../../bus_interface.ts";
import type { MessageClass } from "../../../class_identity.ts";
import type { AnyCommand } from "../../../commands/command.ts";
import type { Handler, HandlerContext } from "../../../commands/handler.ts";
import type { Bridge } from "../../bridge.ts";
import { Calls } from "./calls.ts";
import { type HttpBridgeOptions, readClientSettings } from "./options.ts";

/** @ignore Documented in the main module. */
type MessageBus = Bus;

/**
 * Makes the listed commands work on a bus, by sending each, once, to the
 * `httpHandler` under `url`.
 *
 * @example
 * ```ts
 * import { AsyncCommand, MessageBus } from "@talaria/kit";
 * import { bridgeHttp, httpHandler } from "@talaria/kit/http";
 * import { assertEquals } from "@std/assert";
 *
 * class Count extends AsyncCommand<number> {
 *   static readonly messageName = "shop.Count";
 * }
 * // `deno task gen` writes the real one, which validates.
 * const CountFactory = { type: Count, create: () => new Count(), encode: () => ({}), jsonSchema: () => ({}) };
 *
 * const [page, server] = [new MessageBus(), new MessageBus()];
 * server.handle(Count, () => Promise.resolve(3));
 * await using bridge = bridgeHttp(page, "http://localhost/api", {
 *   send: [CountFactory],
 *   fetch: httpHandler(server, { receive: [CountFactory] }),
 * });
 * assertEquals(await page.executeAsync(Count), 3);
 * ```
 */
export function bridgeHttp(
  bus: MessageBus,
  url: string | URL,
  options: HttpBridgeOptions,
): Bridge {
  const settings = readClientSettings(url, options);
  const registrations: Registration[] = [];
  const leave = () => void registrations.forEach((each) => each.dispose());
  const calls = new Calls(settings, leave);
  try {
    for (const operation of settings.operations) {
      const send = operation.isStream ? "stream" : "execute";
      const handler = {
        execute: (command: object, { signal }: HandlerContext) =>
          calls[send](operation, command, signal),
        canExecute: () => calls.isOpen,
      };
      registrations.push(bus.handle(
        operation.type as MessageClass<AnyCommand>,
        handler as Handler<AnyCommand>,
      ));
    }
  } catch (error) {
    leave();
    throw error;
  }
  return calls.bridge;
}
